package dev.linkstage.maven;

import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.loop.ModuleGoals;
import dev.linkstage.metadata.Words;
import dev.linkstage.support.Foreground;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/**
 * Builds the reactor and runs one of its programs, in the current folder and with the terminal's
 * input and output. Maven fails if the program does.
 */
@Mojo(name = "run", aggregator = true, threadSafe = true)
public final class RunMojo extends ReactorMojo {
  /**
   * The program, as {@code NAME} or {@code ARTIFACT:NAME}; by default the only one. Example: {@code
   * -Dlinkstage.program=geo-cli}.
   */
  @Parameter(property = "linkstage.program")
  private String program;

  /**
   * The program's arguments, quoted where they contain spaces. No shell sees them. Example: {@code
   * -Dlinkstage.args="--area 'my map.txt'"}.
   */
  @Parameter(property = "linkstage.args")
  private String args;

  @Override
  protected void run() {
    List<String> arguments =
        (Host.WINDOWS ? Words.WINDOWS : Words.GNU)
            .split("linkstage.args", Objects.toString(args, ""));
    Map<String, Supplier<ProcessBuilder>> programs = new LinkedHashMap<>();
    for (ModuleGoals module : lifecycle().modules("compile")) {
      module.run(getLog());
      module
          .compileGoal()
          .map(BuiltPrograms::of)
          .orElse(Map.of())
          .forEach(
              (name, starter) ->
                  programs.put(module.project().getArtifactId() + ":" + name, starter));
    }
    String chosen = choose(programs.keySet());
    ProcessBuilder builder = Objects.requireNonNull(programs.get(chosen)).get();
    builder.command().addAll(arguments);
    int exitCode = Foreground.run(builder.directory(workingDirectory(session()).toFile()));
    if (exitCode != 0) {
      String signal =
          !Host.WINDOWS && exitCode > 128 && exitCode < 160
              ? " (signal " + (exitCode - 128) + ")"
              : "";
      throw LinkstageException.of(
          "%s failed with exit code %s%s.", plain(chosen), exitCode, signal);
    }
  }

  private String choose(Set<String> all) {
    String wanted = Values.text(program);
    List<String> found =
        all.stream()
            .filter(name -> wanted == null || wanted.equals(name) || wanted.equals(plain(name)))
            .toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    if (all.isEmpty()) {
      throw new LinkstageException(
          "run: there is no program. Put its source in src/main/bin, or name it in <programs>.");
    }
    List<String> names =
        (found.isEmpty() ? all : found)
            .stream()
                .map(
                    name ->
                        all.stream().filter(other -> plain(other).equals(plain(name))).count() > 1
                            ? name
                            : plain(name))
                .toList();
    if (wanted != null && found.isEmpty()) {
      throw Nearest.unknown("linkstage.program", "program", wanted, names);
    }
    throw LinkstageException.of(
        "run: there are several programs. Choose one with -Dlinkstage.program: %s.",
        Text.list(names));
  }

  private static String plain(String qualified) {
    return qualified.substring(qualified.indexOf(':') + 1);
  }
}
