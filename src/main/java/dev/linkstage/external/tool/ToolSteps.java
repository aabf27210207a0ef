package dev.linkstage.external.tool;

import dev.linkstage.engine.JobLimit;
import dev.linkstage.engine.Jobserver;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a tool's commands in the sandbox and the reactor's job slots, each with a log of its own.
 *
 * @param subject the module and variant, for messages
 * @param origin the folder that the sources were copied from, which errors name in place of the
 *     copy
 */
public record ToolSteps(
    String subject, Setup setup, StepSandbox sandbox, Path origin, JobLimit jobs, Log log) {
  private static final Duration NO_LIMIT = Duration.ofDays(30);

  private static final Pattern DOWNLOAD =
      Pattern.compile(
          "(?i)resolve host|name resolution|network is unreachable|(?:failed to|could ?n.t|unable to) connect|connection refused|download(?:ing)? (?:.* )?(?:failed|is disabled)");

  /** A step that ran to its end, and failed. */
  public static final class Failure extends LinkstageException {
    private static final long serialVersionUID = 1L;

    Failure(String message) {
      super(message);
    }
  }

  /** Finds the first of these programs on {@code PATH}. */
  static Path program(String debianPackage, String... names) {
    return Stream.of(names)
        .flatMap(name -> Inputs.MACHINE.which(name).stream())
        .findFirst()
        .orElseThrow(
            () ->
                LinkstageException.of(
                    "external: the project needs %s, which is not on PATH. Install it, for example with 'apt install %s' or 'brew install %s', and add its folder to PATH.",
                    names[0], debianPackage, debianPackage.replace("-build", "")));
  }

  /** Runs a command that must succeed, in one job slot. */
  void run(String step, Path directory, Map<String, String> environment, List<?> command) {
    check(step, command, jobs.call(() -> attempt(step, directory, environment, command, NO_LIMIT)));
  }

  /** Runs the command that installs a build, with {@code DESTDIR} set. */
  void install(String build, Path directory, Map<String, String> environment, List<?> command) {
    String step = named("install", build);
    Map<String, String> all = new HashMap<>(environment);
    all.put("DESTDIR", setup.work().destination(build).toString());
    check(
        step,
        command,
        jobs.call(
            () -> start(step, directory, all, command, NO_LIMIT, setup.work().installed(build))));
  }

  /** Runs a command that must succeed, and that is told how many job slots it has. */
  void runParallel(
      String step, Path directory, Map<String, String> environment, IntFunction<List<?>> command) {
    check(step, command.apply(1), attemptParallel(step, directory, environment, command, NO_LIMIT));
  }

  /**
   * Runs a build that must succeed. Its jobs come and go with the free slots if {@code runner}
   * takes a jobserver, and are a fixed share otherwise.
   *
   * @param runner the make or Ninja that the command leads to; null if that is not known
   * @param command is given the option for the number of jobs, or none
   */
  void runBuild(
      String step,
      Path directory,
      Map<String, String> environment,
      @Nullable Path runner,
      Function<List<String>, List<?>> command) {
    Optional<JobserverClient> connected =
        runner == null || !jobs.allowsOverlap()
            ? Optional.empty()
            : JobserverClient.of(runner, setup.work());
    if (connected.isEmpty()) {
      runParallel(step, directory, environment, slots -> command.apply(List.of("-j" + slots)));
      return;
    }
    try (JobserverClient client = connected.get()) {
      Map<String, String> all = new HashMap<>(environment);
      all.putAll(client.environment(jobs.size()));
      List<String> plain = words(command.apply(List.of()));
      check(
          step,
          plain,
          jobs.call(
              () -> {
                Jobserver server = jobs.serve(client.pipe());
                try (server) {
                  return attempt(step, directory, all, List.of(client.starter(), plain), NO_LIMIT);
                }
              }));
    }
  }

  Subprocess.Result attemptParallel(
      String step,
      Path directory,
      Map<String, String> environment,
      IntFunction<List<?>> command,
      Duration limit) {
    return jobs.callWithFreeSlots(
        slots -> attempt(step, directory, environment, command.apply(slots), limit));
  }

  /** {@code command} may hold lists of words, which are flattened. */
  Subprocess.Result attempt(
      String step,
      Path directory,
      Map<String, String> environment,
      List<?> command,
      Duration limit) {
    return start(step, directory, environment, command, limit, null);
  }

  private Subprocess.Result start(
      String step,
      Path directory,
      Map<String, String> environment,
      List<?> command,
      Duration limit,
      @Nullable Path prefix) {
    Map<String, String> all = new TreeMap<>(setup.environment());
    all.putAll(sandbox.environment());
    all.put("PWD", directory.toString());
    if (limit.equals(NO_LIMIT)) {
      // Under asan, a leak in a configure probe or a generator must not fail the build.
      all.put("LSAN_OPTIONS", "detect_leaks=0");
    }
    all.putAll(environment);
    Path file = setup.work().log(step);
    FileTrees.ensureFolder(FileTrees.parent(file));
    log.debug(Subprocess.pasteable(words(command)));
    List<String> whole = sandbox.around(withoutEmpty(all, words(command)), directory, prefix);
    return new StepProgress(subject + ": " + step, file, log, StepProgress.INTERVAL)
        .during(() -> Subprocess.run(whole, directory, all, limit, file));
  }

  /** Removes the empty variables, which would keep a Makefile's {@code ?=} from setting them. */
  private static List<String> withoutEmpty(Map<String, String> environment, List<String> command) {
    if (Host.WINDOWS) {
      return command;
    }
    List<String> words = new ArrayList<>(List.of("/usr/bin/env"));
    environment.forEach(
        (name, value) -> words.addAll(value.isEmpty() ? List.of("-u", name) : List.of()));
    words.addAll(command);
    return words;
  }

  private static List<String> words(List<?> command) {
    return command.stream()
        .flatMap(word -> word instanceof List<?> inner ? inner.stream() : Stream.of(word))
        .map(Object::toString)
        .toList();
  }

  private void check(String step, List<?> command, Subprocess.Result result) {
    if (!result.succeeded()) {
      throw new Failure(
          "external: the step %s of %s failed: %s ended with exit code %s.\n%s\n%sThe whole log is %s"
              .formatted(
                  Text.quote(step),
                  subject,
                  FileTrees.name(Path.of(words(command).get(0))),
                  result.exitCode(),
                  inOrigin(Excerpt.of(result.output())),
                  advice(result.output()),
                  setup.work().log(step)));
    }
  }

  /** Explains a failure that the sandbox may have caused. */
  private static String advice(String output) {
    if (output.contains("Read-only file system")) {
      return "An external project may write only in its own folders. Turn that rule off in <args>, or give its variable a folder in the prefix, as in NAME="
          + WorkFolder.PREFIX
          + "/etc.\n";
    }
    return DOWNLOAD.matcher(output).find()
        ? "An external project may not download. Declare the file in <downloads> with an <anchor>, and give the project that folder in <args>, as in -DNAME=$ANCHOR.\n"
        : "";
  }

  private String inOrigin(String text) {
    String mapped = text;
    for (String copy : setup.work().spellings(setup.work().source())) {
      mapped = mapped.replace(copy, origin.toString());
    }
    return mapped.replaceAll(
        "(?m)(?<=^|[ '\"])\\.\\./source/", Matcher.quoteReplacement(origin + "/"));
  }

  /** The name of a step in one of the builds: {@code configure}, or {@code configure-static}. */
  static String named(String step, String build) {
    return build.equals(BuildTool.MAIN) ? step : step + "-static";
  }
}
