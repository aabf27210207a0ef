package dev.linkstage.external.tool;

import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.Nearest;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What a configured CMake project can install on request. CMake itself takes any name for a
 * component, and then installs nothing.
 */
final class CmakeInstall {
  private final Set<String> components = new TreeSet<>();
  private final Set<String> customTargets = new TreeSet<>();

  /** Makes the next configuring of this folder describe its install rules. */
  static void ask(Path build) {
    FileTrees.write(build.resolve(".cmake/api/v1/query/codemodel-v2"), "");
  }

  CmakeInstall(Path build) {
    Path reply = build.resolve(".cmake/api/v1/reply");
    for (String name : Inputs.MACHINE.list(reply)) {
      if (name.startsWith("directory-")) {
        Json.read(reply.resolve(name))
            .objects("installers")
            .forEach(rule -> components.add(rule.string("component")));
      } else if (name.startsWith("target-")) {
        Json target = Json.read(reply.resolve(name));
        if (target.string("type").equals("UTILITY")) {
          customTargets.add(target.string("name"));
        }
      }
    }
  }

  /** The arguments of {@code cmake} that install a component, or run a target that installs. */
  List<String> arguments(String name) {
    if (components.contains(name)) {
      return List.of("--install", ".", "--component", name);
    }
    if (customTargets.contains(name) || name.matches("(.+/)?install(/local|/strip)?")) {
      return List.of("--build", ".", "--target", name);
    }
    throw Nearest.unknown(
        "external/installTargets",
        "install component or custom target",
        name,
        Stream.concat(components.stream(), customTargets.stream()).toList());
  }
}
