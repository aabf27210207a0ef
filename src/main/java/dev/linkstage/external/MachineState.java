package dev.linkstage.external;

import dev.linkstage.state.Inputs;
import dev.linkstage.state.PathPrograms;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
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
 * @param programs a digest of the programs on {@code PATH}
 * @param systemPrograms the same without the user's folders, which no two machines share
 * @param processor a digest of the processor's features; empty if no compile asked for them
 */
record MachineState(
    String names, String variables, String programs, String systemPrograms, String processor) {
  private static final Path PROCESSOR = Path.of("/proc/cpuinfo");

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
  static MachineState of(Set<String> names, boolean asksProcessor, Set<String> replaced) {
    if (asksProcessor && !Files.isReadable(PROCESSOR)) {
      throw new LinkstageException("it is compiled for this processor");
    }
    return new MachineState(
        String.join(" ", names),
        Sha256.of(variables(names, replaced).toString()),
        programs(false),
        programs(true),
        asksProcessor ? processorFeatures() : "");
  }

  /** Says what is different on this machine; null if nothing is. */
  @Nullable String change(Set<String> replaced, boolean isRemote) {
    Map<String, String> now = variables(new HashSet<>(List.of(names.split(" ", -1))), replaced);
    if (!Sha256.of(now.toString()).equals(variables)) {
      return "a variable that it may read differs; here these are set: " + now.keySet();
    }
    if (!programs(isRemote).equals(isRemote ? systemPrograms : programs)) {
      return "PATH has other programs";
    }
    return processor.isEmpty()
            || (Files.isReadable(PROCESSOR) && processor.equals(processorFeatures()))
        ? null
        : "it was built for another processor";
  }

  /**
   * {@code HOME} is left out, since the files under it that are named count, and so does its name
   * in a result.
   */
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

  private static String programs(boolean ofSystem) {
    return PathPrograms.digest(
        Inputs.MACHINE.searchPath().stream()
            .filter(folder -> !ofSystem || MachineFiles.isOfSystem(folder))
            .toList());
  }

  private static String processorFeatures() {
    return Sha256.of(
        Text.ofTool(PROCESSOR)
            .lines()
            .filter(
                line -> line.matches("(vendor_id|cpu family|model|flags|Features|CPU \\w+)\\s*:.*"))
            .distinct()
            .toList()
            .toString());
  }
}
