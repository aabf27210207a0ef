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

/**
 * What a project's files mention. No tool reports the use of a variable or of the clock, so a
 * mention counts as a use.
 *
 * @param names those that may be of variables
 * @param dated the sources and headers that may use the date or the time
 * @param embedding those that may embed a file, which no compiler reports
 */
record Mentions(Set<String> names, Set<Path> dated, Set<Path> embedding) {
  private static final Pattern IN_SCRIPT =
      Pattern.compile("(?:[$({'\"]|def |env )([A-Za-z_]\\w{0,99}+)");
  private static final Pattern IN_CODE = Pattern.compile("getenv\\w*+\\s*+\\(\\s*+\"(\\w++)");
  private static final Pattern DOCUMENT =
      Pattern.compile("(?is).*\\.(html?|md|rst|adoc|qbk|pod|svg|ya?ml|\\d)");
  private static final int START = 1 << 10;

  /**
   * @param fixedDate whether {@code SOURCE_DATE_EPOCH} replaces the clock
   */
  static Mentions in(Collection<Path> files, boolean fixedDate) {
    List<String> clock =
        fixedDate ? List.of("__TIMESTAMP__") : List.of("__DATE__", "__TIME__", "__TIMESTAMP__");
    Mentions found = new Mentions(new TreeSet<>(), new TreeSet<>(), new TreeSet<>());
    for (Path file : files) {
      String fileName = FileTrees.name(file);
      String text = DOCUMENT.matcher(fileName).matches() ? "" : text(file).orElse("");
      // The C++ library's headers have no extension.
      boolean isCode = Language.isCode(fileName) || file.toString().contains("/c++/");
      if ((isCode || fileName.endsWith(".in")) && clock.stream().anyMatch(text::contains)) {
        found.dated.add(file);
      }
      if (isCode && (text.contains(".incbin") || text.contains(".include \""))) {
        found.embedding.add(file);
      }
      if (!isCode || text.contains("getenv")) {
        for (Matcher name = (isCode ? IN_CODE : IN_SCRIPT).matcher(text); name.find(); ) {
          found.names.add(name.group(1));
        }
      }
    }
    return found;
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
