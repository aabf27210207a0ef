package dev.linkstage.external.tool;

import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pom's own commands, which build and install inside the copy of the sources. */
final class CommandsTool implements BuildTool {
  private static final String ARGS = "{args}";

  /** A script's own <code>${name}</code> is none. */
  private static final Pattern PLACEHOLDER = Pattern.compile("(?<!\\$)\\{([A-Za-z]+)}");

  private final Setup setup;
  private final ToolSteps steps;
  private final CompilerScripts scripts;
  private final List<List<String>> commands = new ArrayList<>();

  CommandsTool(Setup setup, ToolSteps steps) {
    this.setup = setup;
    this.steps = steps;
    scripts = new CompilerScripts(setup);
    if (Host.WINDOWS || setup.variant().arch().isMsvc()) {
      throw LinkstageException.of(
          "external: the tool commands needs a Unix shell and gcc or clang, and %s is not built that way here. Use the project's CMake or Meson build.",
          setup.variant().arch());
    }
    List<List<String>> written = setup.control().commands();
    boolean placed = written.stream().anyMatch(command -> command.contains(ARGS));
    for (int i = 0; i < written.size(); i++) {
      List<String> command =
          Stream.concat(
                  written.get(i).stream(),
                  placed || i < written.size() - 1 ? Stream.empty() : Stream.of(ARGS))
              .flatMap(word -> word.equals(ARGS) ? setup.args().stream() : Stream.of(word))
              .toList();
      // A misspelled placeholder in the last command must not wait for the others to run.
      if (!fill(command, 1).isEmpty()) {
        commands.add(command);
      }
    }
  }

  private List<String> fill(List<String> command, int jobs) {
    Map<String, Object> values = new TreeMap<>(setup.binaryTools());
    values.put("prefix", setup.work().installed(MAIN));
    values.put("runPrefix", setup.control().prefix());
    values.put("destdir", setup.work().destination(MAIN));
    values.put("dependencies", setup.work().dependencies());
    values.put("jobs", jobs);
    values.put("cc", scripts.script(false));
    values.put("cxx", scripts.script(true));
    Stream.of("buildCc", "buildCxx").forEach(name -> values.put(name, buildCompiler(name)));
    values.put("host", ConfigureTool.host(setup.variant().arch()));
    values.put(
        "kinds",
        setup.kinds().stream().sorted().map(String::valueOf).collect(Collectors.joining(",")));
    return command.stream()
        .map(
            word ->
                PLACEHOLDER
                    .matcher(word)
                    .replaceAll(match -> Matcher.quoteReplacement(value(match.group(1), values))))
        .toList();
  }

  private Path buildCompiler(String placeholder) {
    return setup.work().settings().resolve(placeholder);
  }

  private static String value(String name, Map<String, Object> values) {
    Object value = values.get(name);
    if (value == null) {
      throw LinkstageException.of(
          "external/commands: {%s} is not a placeholder here.%s Choose from: %s; %s must be an argument of its own.",
          name, Nearest.suggestion(name, values.keySet(), ""), Text.list(values.keySet()), ARGS);
    }
    return value.toString();
  }

  /** A program that is not on {@code PATH} may be a dependency's, or one that a command makes. */
  @Override
  public List<Path> programs() {
    return commands.stream()
        .map(command -> command.get(0))
        .filter(name -> name.matches("[\\w.+-]+"))
        .flatMap(name -> Inputs.MACHINE.which(name).stream())
        .toList();
  }

  @Override
  public void configure(String build) {
    scripts.write(true);
    scripts.writeAliases();
    setup
        .control()
        .buildCompilers()
        .forEach((name, driver) -> StarterScript.write(buildCompiler(name), driver));
  }

  @Override
  public void compile(String build) {
    FileTrees.ensureFolder(setup.work().installed(MAIN));
    for (int i = 0; i < commands.size(); i++) {
      List<String> command = commands.get(i);
      String step = "command-" + (i + 1);
      if (command.stream().anyMatch(word -> word.contains("{jobs}"))) {
        steps.runParallel(step, setup.project(), scripts.recording(), jobs -> fill(command, jobs));
      } else {
        steps.run(step, setup.project(), scripts.recording(), fill(command, 1));
      }
    }
  }

  @Override
  public void install(String build) {
    // The commands have installed.
  }

  @Override
  public boolean tracksIncludes() {
    return false;
  }

  @Override
  public Set<Path> filesRead() {
    return FilesRead.fromDepfiles(setup.work().scratch());
  }

  @Override
  public List<CompileCommand> compileCommands() {
    return scripts.recorded();
  }

  @Override
  public List<String> tests() {
    return List.of();
  }

  @Override
  public List<ProjectTest> test(@Nullable Predicate<String> chosen, Duration limit) {
    return List.of();
  }
}
