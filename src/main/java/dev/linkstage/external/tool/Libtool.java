package dev.linkstage.external.tool;

import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Os;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Lets libtool compile each source once for both kinds of library. By default it compiles twice,
 * but Linkstage's compiler scripts always add {@code -fPIC}, so the two compiles differ only in the
 * macro {@code PIC}.
 */
final class Libtool {
  /**
   * Automake passes this variable to libtool, and make expands it for each target. A compile gets
   * the tag and a link does not, so libtool fills the static library with the shared one's objects.
   */
  private static final Map<String, String> COMPILE_ONCE =
      Map.of("LIBTOOLFLAGS", "$(if $(filter %.lo,$@),--tag=disable-static)");

  private static final Pattern PIC = Pattern.compile("\\bPIC\\b");

  /** An object file that is not the target of a rule. Libtool's second compile may provide it. */
  private static final Pattern USES_OBJECT =
      Pattern.compile("(?m)\\.(?:o\\b|\\$[({]OBJEXT[)}])[^:\\n]*+$");

  /** Files from which the build may generate C. */
  private static final Pattern GENERATES_CODE = Pattern.compile(".*\\.(in|ll?|yy?|[ly]pp)");

  private Libtool() {}

  /** The variables for make; empty if the second compile could matter to this project. */
  static Map<String, String> environment(Setup setup) {
    // On Windows, the objects of a DLL also export their symbols.
    return setup.kinds().size() == Kind.values().length
            && setup.variant().arch().os() != Os.WINDOWS
            && Files.isRegularFile(setup.project().resolve("libtool"))
            && canCompileOnce(setup.work().source())
        ? COMPILE_ONCE
        : Map.of();
  }

  /** Code that tests {@code PIC} may be wrong in a static library, as xz's symbol versions are. */
  static boolean canCompileOnce(Path sources) {
    for (Path file : FileTrees.walk(sources, folder -> false)) {
      String name = FileTrees.name(file);
      boolean isAutomake = name.endsWith(".am");
      if (isAutomake || isCode(name)) {
        if (file.toFile().length() > Text.MAX_BYTES) {
          return false;
        }
        String text = MakeBased.read(file);
        // A plain search is much quicker than the pattern, and rules most files out.
        if (isAutomake
            ? USES_OBJECT.matcher(text).find()
            : text.contains("PIC") && PIC.matcher(text).find()) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isCode(String name) {
    return Language.of(name) != null
        || Language.isHeader(name)
        || (GENERATES_CODE.matcher(name).matches() && !MakeBased.isMakefile(name));
  }
}
