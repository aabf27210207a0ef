package dev.linkstage.abi;

import dev.linkstage.link.VersionOrder;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Recognizes the constants that change with every release, or with every addition to a list. */
final class Constants {
  private static final Pattern VERSION =
      Pattern.compile(
          ".*(VERSION|(^|_)(VER|VERNUM|VERSTR|MAJOR|MINOR|MICRO|PATCH|PATCHLEVEL|RELEASE|REVISION)(_|$)).*");
  private static final Pattern NOT_THE_RELEASE =
      Pattern.compile(".*(^|_)(ABI|FORMAT|PROTOCOL|PROTO|WIRE|SCHEMA)(_|$).*");
  private static final Pattern OF_THE_BUILD =
      Pattern.compile(
          "PACKAGE(_(NAME|STRING|TARNAME))?|.*(^|_)(BUGREPORT|PACKAGE_URL|HOMEPAGE|AUTHORS?|DATE|DATETIME|TIMESTAMP|COPYRIGHT|COMMIT|SOURCE_ID|BUILD_(ID|NUMBER|TIME)|(GIT|SCM)_(SHA1?|HASH|REV|REVISION|TAGS?|BRANCH))");
  private static final Pattern END_OF_LIST =
      Pattern.compile(
          ".*(^|_)(COUNT|NUM|NB|NR|N|MAX|LAST|LASTENTRY|LASTONE|END|LIMIT|TOTAL|SENTINEL|SIZE)(_|$).*");
  private static final Pattern NEWEST = Pattern.compile(".*_(LAST|LASTONE|LATEST|NOW|CURRENT)");

  /** The usual names of a version's first, second, third and fourth number. */
  private static final List<String> PARTS =
      List.of(
          ".*MAJOR.*",
          ".*MINOR.*",
          ".*(PATCH|MICRO|RELEASE|REVISION|BUGFIX|SUBMINOR|TEENY|POINT|BUILD).*",
          ".*(TWEAK|BUILD|SUBREVISION).*");

  /** Names that leave no doubt, also where the headers count otherwise than the pom. */
  private static final Pattern PLAIN_VERSION =
      Pattern.compile(
          "(?!(API|FILE|MIN|MAX|OPT|ERR|ERROR|BAD)_)[A-Z\\d]+_((MAJOR|MINOR|MICRO|PATCH)_VERSION|VERSION(_(MAJOR|MINOR|MICRO|PATCH|NUM|NUMBER|CODE|HEX))?)");

  private Constants() {}

  static boolean namesAVersion(String name) {
    return VERSION.matcher(words(name)).matches()
        && !NOT_THE_RELEASE.matcher(words(name)).matches();
  }

  /** Whether a constant with this name and this new value only says which release it is. */
  static boolean describesRelease(String name, String value, String version) {
    if (PLAIN_VERSION.matcher(words(name)).matches() && namesAVersion(name)) {
      return true;
    }
    long[] numbers = VersionOrder.numbersOf(version);
    boolean ofTheBuild = OF_THE_BUILD.matcher(words(name)).matches();
    if (!value.matches("-?\\d{1,18}")) {
      return ofTheBuild
          || (value.startsWith("\"") && namesAVersion(name))
          || value.contains(numbers[0] + "." + numbers[1] + "." + numbers[2])
          || (namesAVersion(name) && value.contains(numbers[0] + "." + numbers[1]));
    }
    long number = Long.parseLong(value);
    // A small number with such a name may as well be an error code, or an item of a list.
    for (int i = 0; i < PARTS.size(); i++) {
      if (number == numbers[i] && words(name).matches(PARTS.get(i))) {
        return namesAVersion(name);
      }
    }
    return number >= 100 && (ofTheBuild || (namesAVersion(name) && encodes(number, numbers)));
  }

  /** Whether a number has a version's numbers in order, in decimal or hexadecimal. */
  private static boolean encodes(long value, long[] version) {
    for (int digits : new int[] {10, 16}) {
      for (int written : new int[] {10, digits}) {
        StringBuilder pattern = new StringBuilder();
        for (int i = 0; i < 3; i++) {
          pattern.append(version[i] == 0 ? "" : "0*" + Long.toString(version[i], written));
        }
        if (Long.toString(value, digits).matches(pattern + "0*[0-9a-f]?")) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the last enumerator of an enum, with this name, counts the others. */
  static boolean endsAList(String name) {
    return END_OF_LIST.matcher(words(name)).matches();
  }

  /** Whether a macro with this name stands for the newest item of a list. */
  static boolean namesTheNewest(String name) {
    return NEWEST.matcher(words(name)).matches();
  }

  private static String words(String name) {
    return name.replaceAll("([a-z])([A-Z])", "$1_$2").toUpperCase(Locale.ROOT);
  }
}
