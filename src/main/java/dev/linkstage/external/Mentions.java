package dev.linkstage.external;

import dev.linkstage.model.Language;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the files that a build read mention. The kernel does not see a program read a variable or
 * the clock, so a mention counts as a use.
 *
 * @param names those that may be of variables
 * @param datedFile a source that may use the date or the time
 */
record Mentions(Set<String> names, @Nullable Path datedFile) {
  private static final Pattern IN_SCRIPT =
      Pattern.compile("(?:[$({'\"]|def |env )([A-Za-z_]\\w{0,99}+)");
  private static final Pattern IN_CODE = Pattern.compile("getenv\\w*+\\s*+\\(\\s*+\"(\\w++)");
  private static final int START = 1 << 10;

  /**
   * @param fixedDate whether {@code SOURCE_DATE_EPOCH} replaces the clock
   */
  static Mentions in(Collection<Path> files, boolean fixedDate) {
    List<String> clock =
        fixedDate ? List.of("__TIMESTAMP__") : List.of("__DATE__", "__TIME__", "__TIMESTAMP__");
    Set<String> names = new TreeSet<>();
    Path dated = null;
    for (Path file : files) {
      String text = text(file).orElse("");
      // The C++ library's headers have no extension.
      boolean isCode = Language.isCode(FileTrees.name(file)) || file.toString().contains("/c++/");
      if (isCode && clock.stream().anyMatch(text::contains)) {
        dated = file;
      }
      if (!isCode || text.contains("getenv")) {
        for (Matcher name = (isCode ? IN_CODE : IN_SCRIPT).matcher(text); name.find(); ) {
          names.add(name.group(1));
        }
      }
    }
    return new Mentions(names, dated);
  }

  /** Empty for a binary file. */
  private static Optional<String> text(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String start = Latin1.of(in.readNBytes(START));
      return start.indexOf('\0') >= 0 || start.startsWith("!<arch>")
          ? Optional.empty()
          : Optional.of(start + Latin1.of(in.readNBytes(Text.MAX_BYTES)));
    } catch (IOException e) {
      throw LinkstageException.io("read", file, e);
    }
  }
}
