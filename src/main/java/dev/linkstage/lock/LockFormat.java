package dev.linkstage.lock;

import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Reads and writes the text of a lock: a line with the format's version, and one for each input.
 */
public final class LockFormat {
  public static final String FILE = "linkstage.lock";
  private static final String MARK = "linkstage-lock";

  /** Format 2 adds the lines of features. Without any, 1 is written. */
  private static final int VERSION = 2;

  private LockFormat() {}

  public static String write(SortedMap<LockedInput, String> checksums) {
    boolean hasFeatures = checksums.keySet().stream().anyMatch(LockedInput::isFeatures);
    StringBuilder text = new StringBuilder(MARK + " " + (hasFeatures ? VERSION : 1) + "\n");
    checksums.forEach((input, sha256) -> text.append(input + " " + sha256 + "\n"));
    return text.toString();
  }

  /** The checksum of each input. */
  public static SortedMap<LockedInput, String> read(String text, String source) {
    return read(
        text,
        source,
        fault -> {
          throw LinkstageException.of(
              "%s, %s. Restore the file, or write it again with 'mvn linkstage:lock'.",
              source, fault);
        });
  }

  /** The lines that are intact, such as both sides of a failed merge. */
  public static Map<LockedInput, String> salvage(String text, String source) {
    return read(text, source, fault -> {});
  }

  private static SortedMap<LockedInput, String> read(
      String text, String source, Consumer<String> faults) {
    SortedMap<LockedInput, String> checksums = new TreeMap<>();
    boolean marked = false;
    int number = 0;
    for (String line : text.lines().map(String::strip).toList()) {
      String where = "line " + ++number + ": ";
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      List<String> words = List.of(line.split("\\s+", -1));
      String last = words.get(words.size() - 1).toLowerCase(Locale.ROOT);
      if (!marked && words.size() == 2 && words.get(0).equals(MARK) && last.matches("[1-9]\\d*")) {
        marked = true;
        if (last.length() > 1 || Integer.parseInt(last) > VERSION) {
          throw LinkstageException.of(
              "%s has format %s, which is newer than this Linkstage reads (format %s). Upgrade linkstage-maven-plugin.",
              source, last, VERSION);
        }
      } else if (line.matches("(?s)(<{7}|={7}|>{7}).*")) {
        faults.accept(where + "a merge has left a conflict");
      } else if (!marked) {
        faults.accept(where + Text.quote(line) + " is not '" + MARK + " 1'");
      } else if (words.size() != 4
          || !(words.get(2).equals(LockedInput.FEATURES)
              ? LockedFeatures.parse(last).isPresent()
              : DownloadSpec.isChecksum(last))) {
        faults.accept(where + Text.quote(line) + " is not NAME VERSION PART SHA256");
      } else {
        LockedInput input = new LockedInput(words.get(0), words.get(1), words.get(2));
        String earlier = checksums.putIfAbsent(input, last);
        if (earlier != null && !earlier.equals(last)) {
          faults.accept(where + "an earlier line has another checksum for " + input);
        }
      }
    }
    if (!marked) {
      faults.accept("line 1: the file is empty");
    }
    return checksums;
  }
}
