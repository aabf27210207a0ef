package dev.linkstage.link;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells from two version numbers whether one release can stand in for another. */
public final class VersionOrder {
  private static final Pattern NUMBERS =
      Pattern.compile("(\\d{1,18}(?:\\.\\d{1,18}){0,9})(\\D.*)?");
  private static final Pattern PRE_RELEASE =
      Pattern.compile("[-.]?(alpha|beta|milestone|rc|cr|snapshot|[abm]\\d).*");

  private VersionOrder() {}

  /**
   * Whether {@code chosen} is at least {@code used}, with the same major version, and below 1 with
   * the same minor version. A version that does not start with a number promises nothing.
   */
  public static boolean canReplace(String chosen, String used) {
    // Every build asks this for each pair of libraries, and the versions are nearly always equal.
    if (chosen.equals(used)) {
      return true;
    }
    Matcher one = NUMBERS.matcher(chosen);
    Matcher other = NUMBERS.matcher(used);
    if (!one.matches() || !other.matches()) {
      return false;
    }
    long[] ours = numbers(one.group(1));
    long[] theirs = numbers(other.group(1));
    return ours[0] == theirs[0] && (ours[0] > 0 || ours[1] == theirs[1]) && !isOlder(chosen, used);
  }

  /** Whether a version starts with a number, and is no snapshot, beta or the like. */
  public static boolean isRelease(String version) {
    Matcher parts = NUMBERS.matcher(version.toLowerCase(Locale.ROOT));
    return parts.matches()
        && !parts.group().endsWith("-snapshot")
        && !PRE_RELEASE.matcher(Objects.toString(parts.group(2), "")).matches();
  }

  /** A version's leading numbers, filled up with zeros; only zeros if it starts with none. */
  public static long[] numbersOf(String version) {
    Matcher parts = NUMBERS.matcher(version);
    return numbers(parts.matches() ? parts.group(1) : "0");
  }

  /** False unless both start with a number. */
  public static boolean isOlder(String version, String than) {
    Matcher one = NUMBERS.matcher(version.toLowerCase(Locale.ROOT));
    Matcher other = NUMBERS.matcher(than.toLowerCase(Locale.ROOT));
    if (!one.matches() || !other.matches()) {
      return false;
    }
    int order = Arrays.compare(numbers(one.group(1)), numbers(other.group(1)));
    return (order != 0 ? order : qualifier(one.group(2)).compareTo(qualifier(other.group(2)))) < 0;
  }

  private static long[] numbers(String text) {
    return Arrays.copyOf(Stream.of(text.split("\\.", -1)).mapToLong(Long::parseLong).toArray(), 10);
  }

  /**
   * A key that sorts as Maven does: {@code -rc1}, {@code -SNAPSHOT}, none, {@code -r2}, {@code
   * -r10}.
   */
  private static String qualifier(@Nullable String suffix) {
    String text = Objects.toString(suffix, "").replaceFirst("^[-.](ga|final|release)$", "");
    String padded =
        Pattern.compile("\\d{1,18}")
            .matcher(text.replaceFirst("^[-.]", ""))
            .replaceAll(digits -> "0".repeat(18 - digits.group().length()) + digits.group());
    // The dot ends a release's key, and sorts after the dash of its own snapshot.
    return (PRE_RELEASE.matcher(text).matches() ? "0" : "1") + padded + ".";
  }
}
