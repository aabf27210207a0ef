package dev.linkstage.maven.config;

import dev.linkstage.model.spec.ExternalOptions;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** Reads {@code <external>}. */
public final class ExternalParameters {
  private ExternalParameters() {}

  public static @Nullable ExternalSpec read(@Nullable PlexusConfiguration xml) {
    Element external =
        Element.single(
            "external",
            xml,
            withOptions("tool", "directory", "libraries", "cases", "runPrefix", "commands"));
    if (external == null) {
      return null;
    }
    ExternalSpec.Tool tool =
        Nearest.choose(
            external.where("tool"), "tool", external.text("tool"), ExternalSpec.Tool.class);
    return new ExternalSpec(
        tool,
        external.optionalText("directory"),
        Values.words(external.strings("libraries")),
        options(external, tool),
        external.nested("cases", withOptions("when")).stream()
            .map(one -> new ExternalSpec.Case(one.text("when"), options(one, tool)))
            .toList(),
        runPrefix(external),
        commands(external, tool));
  }

  private static String[] withOptions(String... others) {
    return Stream.concat(
            Stream.of(others),
            Stream.of("args", "environment", "targets", "installTargets", "excludes"))
        .toArray(String[]::new);
  }

  private static ExternalOptions options(Element element, ExternalSpec.Tool tool) {
    Map<String, String> environment = new TreeMap<>(element.map("environment"));
    environment.replaceAll((name, value) -> value.strip());
    check(
        element.where("environment"),
        environment.keySet(),
        ExternalOptions::isVariable,
        "is not a variable that a pom may set. Linkstage gives the project its compilers, tools and search paths; choose them with <toolchains> and <dependencies>.");
    List<String> excludes = element.strings("excludes");
    check(
        element.where("excludes"),
        excludes,
        ExternalOptions::isExclude,
        "is not a path inside the project's prefix. Write one such as bin/* or share/aclocal.");
    return new ExternalOptions(
        element.arguments("args"),
        environment,
        targets(element, "targets", tool),
        targets(element, "installTargets", tool),
        excludes);
  }

  private static List<String> targets(Element element, String name, ExternalSpec.Tool tool) {
    List<String> targets = Values.words(element.strings(name));
    check(
        element.where(name),
        targets,
        target -> tool != ExternalSpec.Tool.COMMANDS,
        "has no effect with the tool commands. Name it in a command's <args>.");
    check(
        element.where(name),
        targets,
        ExternalOptions::isTarget,
        "is not the name of a target. Put options and variables in <args>.");
    return targets;
  }

  private static @Nullable String runPrefix(Element external) {
    String text = external.optionalText("runPrefix");
    if (text == null) {
      return null;
    }
    String prefix = text.replaceFirst("(?<=.)/$", "");
    check(
        external.where("runPrefix"),
        List.of(prefix),
        ExternalSpec::isRunPrefix,
        "cannot be a project's prefix. Write an absolute path such as /opt/geo, of letters, digits and the characters _.+-");
    return prefix;
  }

  private static List<ExternalSpec.Step> commands(Element external, ExternalSpec.Tool tool) {
    List<Element> commands = external.nested("commands", "when", "args");
    if (commands.isEmpty() == (tool == ExternalSpec.Tool.COMMANDS)) {
      throw new LinkstageException(
          commands.isEmpty()
              ? "external: the tool commands needs <commands>. Add one <command> with <args> for each step."
              : "external/commands: the tool "
                  + tool
                  + " runs its own steps. Remove <commands>, or set <tool>commands</tool>.");
    }
    return commands.stream().map(ExternalParameters::command).toList();
  }

  private static ExternalSpec.Step command(Element command) {
    List<String> args = command.commandLine("args");
    if (args.isEmpty()) {
      throw LinkstageException.of(
          "%s has no <args>. Add the program and its arguments.", command.where());
    }
    return new ExternalSpec.Step(command.optionalText("when"), args);
  }

  private static void check(
      String where, Collection<String> values, Predicate<String> isValid, String problem) {
    for (String value : values) {
      if (!isValid.test(value)) {
        throw LinkstageException.of("%s: %s %s", where, Text.quote(value), problem);
      }
    }
  }
}
