package dev.linkstage.external.tool;

import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Subprocess;
import java.nio.file.Files;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@code make check} or {@code make test}. Automake reports each test; any other Makefile's
 * target is one test.
 */
record MakeTests(MakeBased tool) {
  private static final Pattern REPORTED =
      Pattern.compile("(?m)^(PASS|XFAIL|SKIP|FAIL|XPASS|ERROR): (\\S+)$");
  private static final Pattern DECLARED =
      Pattern.compile(
          "(?m)^(\\S+)\\.log: (\\S+?)(?:\\$\\(EXEEXT\\))?$|^TESTS \\+?= ((?:.*\\\\\n)*+.*)");

  /** The names that can be known without a run. */
  List<String> list() {
    if (!tool.isAutomake()) {
      return target().stream().toList();
    }
    return tool.makefiles()
        .flatMap(text -> DECLARED.matcher(text).results())
        .flatMap(
            found ->
                found.group(2) != null
                    ? Stream.of(found.group(2))
                    : Stream.of(found.group(3).replace("$(EXEEXT)", "").split("[\\s\\\\]+", -1)))
        .filter(name -> name.matches("\\w[\\w./+-]*"))
        .distinct()
        .toList();
  }

  private Optional<String> target() {
    List<String> texts =
        ExternalSpec.Tool.MAKE.topFiles().stream()
            .map(tool.setup.project()::resolve)
            .filter(Files::isRegularFile)
            .map(MakeBased::read)
            .toList();
    return Stream.of("check", "test")
        .filter(
            name ->
                texts.stream()
                    .anyMatch(
                        Pattern.compile("(?m)^(?:[\\w-]+ +)*" + name + "(?: +[\\w-]+)* *:(?!=)")
                            .asPredicate()))
        .findFirst();
  }

  List<ProjectTest> run(@Nullable Predicate<String> chosen, Duration limit) {
    Optional<String> target = target();
    List<String> known = list();
    if (target.isEmpty() || (chosen != null && known.stream().noneMatch(chosen))) {
      return List.of();
    }
    if (tool.setup.machine().isCross()) {
      return known.stream()
          .filter(name -> chosen == null || chosen.test(name))
          .map(name -> ProjectTest.skipped(name, "make cannot start a test through a runner."))
          .toList();
    }
    long start = System.nanoTime();
    Subprocess.Result result =
        tool.steps.attemptParallel(
            "test",
            tool.setup.project(),
            tool.scripts.environment(),
            jobs ->
                List.of(
                    tool.make,
                    "-k",
                    "-j" + (tool.isAutomake() ? jobs : 1),
                    target.get(),
                    tool.arguments()),
            limit.multipliedBy(Math.max(1, known.size())));
    List<ProjectTest> tests =
        tool.isAutomake()
            ? reported(result.output())
            : result.succeeded()
                ? List.of(
                    ProjectTest.of(
                        target.get(),
                        ProjectTest.Status.PASSED,
                        "",
                        "",
                        (System.nanoTime() - start) / 1e9))
                : List.of();
    return ProjectTest.plusFailureOf(target.get(), result, tool.setup.work().log("test"), tests)
        .stream()
        .filter(
            test -> chosen == null || chosen.test(test.name()) || test.name().equals(target.get()))
        .toList();
  }

  private List<ProjectTest> reported(String output) {
    Map<String, ProjectTest> tests = new LinkedHashMap<>();
    REPORTED
        .matcher(output)
        .results()
        .forEach(
            line -> {
              ProjectTest.Status status =
                  switch (line.group(1)) {
                    case "PASS", "XFAIL" -> ProjectTest.Status.PASSED;
                    case "SKIP" -> ProjectTest.Status.SKIPPED;
                    default -> ProjectTest.Status.FAILED;
                  };
              tests.putIfAbsent(
                  line.group(2),
                  ProjectTest.of(
                      line.group(2),
                      status,
                      "make check: " + line.group(1),
                      status == ProjectTest.Status.FAILED ? logOf(line.group(2)) : "",
                      0));
            });
    return List.copyOf(tests.values());
  }

  /**
   * Automake keeps a test's output in a file of its name, with {@code .log} for its extension or
   * after it.
   */
  private String logOf(String test) {
    return FileTrees.walk(tool.setup.project(), folder -> false).stream()
        .filter(
            file ->
                file.endsWith(test + ".log")
                    || file.endsWith(test.replaceFirst("\\.\\w+$", "") + ".log"))
        .findFirst()
        .map(file -> Excerpt.of(MakeBased.read(file)))
        .orElse("");
  }
}
