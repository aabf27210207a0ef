package dev.linkstage.external;

import dev.linkstage.state.Inputs;
import dev.linkstage.state.PortablePaths;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a project's build took from the machine beside files. Values are kept only as one digest,
 * since they may be secret.
 *
 * @param names those that its files mention
 * @param programs the names that it looked for on {@code PATH}
 * @param processor a digest of the processor's features; empty if the build did not ask for them
 */
record MachineState(
    String names, String variables, List<String> programs, String found, String processor) {
  /** The variables that make, Meson, interpreters and the loader read themselves. */
  private static final Pattern OF_TOOLS =
      Pattern.compile(
          "(LD_|PERL|PYTHON|M4|ACLOCAL|AUTO(CONF|MAKE|M4TE|HEADER)|LIBTOOL|BISON|MESON|CMAKE_|PKG_CONFIG|CONFIG_|ZIG_LIB|BOOST_)\\w*"
              + "|\\w*(FLAGS|_LD|_FOR_BUILD)|CC|CXX|CPP|AR|AS|LD|NM|RANLIB|STRIP|OBJCOPY|FC|RC|LEX|YACC|RM|NASM|ASM\\w*"
              + "|LDLIBS|LOADLIBES|TARGET_(ARCH|MACH)|OUTPUT_OPTION|VPATH|NINJA|BASH_ENV|POSIXLY_CORRECT|TZ");

  /** CMake makes these names from that of a package. */
  private static final Pattern OF_PACKAGE = Pattern.compile("_(ROOT|DIR)$");

  /**
   * @param replaced the variables that Linkstage sets itself
   */
  static MachineState of(
      Set<String> names,
      Collection<String> programs,
      boolean asksProcessor,
      Set<String> replaced,
      PortablePaths paths) {
    return new MachineState(
        String.join(" ", names),
        Sha256.of(variables(names, replaced).toString()),
        List.copyOf(programs),
        found(programs, paths),
        asksProcessor ? processorFeatures() : "");
  }

  /** Says what is different on this machine; null if nothing is. */
  @Nullable String change(Set<String> replaced, PortablePaths paths) {
    Map<String, String> now = variables(new HashSet<>(List.of(names.split(" ", -1))), replaced);
    if (!Sha256.of(now.toString()).equals(variables)) {
      return "a variable that it may read differs; here these are set: " + now.keySet();
    }
    if (!found(programs, paths).equals(found)) {
      return "PATH leads to other programs";
    }
    return processor.isEmpty() || processor.equals(processorFeatures())
        ? null
        : "it was built for another processor";
  }

  /** {@code HOME} is left out, since the files under it count, and so does its name in a result. */
  private static Map<String, String> variables(Set<String> names, Set<String> replaced) {
    Map<String, String> counted =
        new TreeMap<>(ProjectVariables.of(Inputs.MACHINE, replaced).digests());
    counted
        .keySet()
        .removeIf(
            name ->
                name.equals("HOME")
                    || name.startsWith("CCACHE_")
                    || !(names.contains(name)
                        || OF_TOOLS.matcher(name).matches()
                        || names.contains(OF_PACKAGE.matcher(name).replaceFirst(""))));
    return counted;
  }

  private static String found(Collection<String> programs, PortablePaths paths) {
    List<Path> folders = Inputs.MACHINE.searchPath();
    StringBuilder text = new StringBuilder();
    for (String name : programs) {
      folders.stream()
          .flatMap(folder -> FileTrees.parse(name).map(folder::resolve).stream())
          .filter(file -> file.toFile().canExecute() && file.toFile().isFile())
          .findFirst()
          .ifPresent(
              file ->
                  text.append(name)
                      .append('\0')
                      .append(paths.hide(Inputs.MACHINE.realPath(file).toString()))
                      .append('\0'));
    }
    return Sha256.of(text.toString());
  }

  private static String processorFeatures() {
    return Sha256.of(
        Text.ofTool(Path.of("/proc/cpuinfo"))
            .lines()
            .filter(
                line -> line.matches("(vendor_id|cpu family|model|flags|Features|CPU \\w+)\\s*:.*"))
            .distinct()
            .toList()
            .toString());
  }
}
