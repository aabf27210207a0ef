package dev.linkstage.external.tool;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the pom tells a tool in one variant, with its conditions decided and its anchors replaced.
 *
 * @param buildCompilers those for the build machine that the commands name, by their placeholders
 * @param prefix the folder that the project is configured for
 */
public record Control(
    List<String> args,
    Map<String, String> variables,
    List<String> targets,
    List<String> installTargets,
    List<List<String>> commands,
    Map<String, List<String>> buildCompilers,
    String prefix) {
  /** Whether the prefix is the pom's, and so a folder that may exist on this machine. */
  public boolean hasRunPrefix() {
    return !prefix.equals(WorkFolder.PREFIX);
  }

  /** Each text that may name a file. */
  public List<String> words() {
    return Stream.concat(Stream.of(args, variables.values()), commands.stream())
        .flatMap(Collection::stream)
        .toList();
  }
}
