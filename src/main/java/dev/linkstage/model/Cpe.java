package dev.linkstage.model;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.regex.Pattern;

/** Common Platform Enumeration: how vulnerability databases name a version of a product. */
public final class Cpe {
  private static final int MAX_LENGTH = 500;
  private static final int FIELDS_AFTER_VERSION = 7;
  private static final String VALUE = "(?:[\\w.-]|\\\\\\p{Punct})++";
  private static final String PRODUCT = "cpe:2\\.3:[aoh](?::(?!-(?::|$))" + VALUE + "){3}";
  private static final String OPTIONAL_FIELD = "(?::(?:\\*|" + VALUE + "))";
  private static final Pattern WHOLE =
      Pattern.compile(PRODUCT + OPTIONAL_FIELD + "{" + FIELDS_AFTER_VERSION + "}");

  private Cpe() {}

  /** Whether the text has every field of CPE 2.3, and names a vendor, a product and a version. */
  public static boolean isWhole(String text) {
    return text.length() <= MAX_LENGTH && WHOLE.matcher(text).matches();
  }

  /**
   * Completes a name that leaves out the fields after the version. A name with no version is an
   * error, because scanners would report every flaw that the product ever had, or none.
   */
  public static String parse(String where, String text) {
    for (int missing = 0; missing <= FIELDS_AFTER_VERSION; missing++) {
      String whole = text + ":*".repeat(missing);
      if (isWhole(whole)) {
        return whole;
      }
    }
    throw LinkstageException.of(
        "%s: %s is not a CPE 2.3 name with a version. Write cpe:2.3:a:VENDOR:PRODUCT:VERSION, with a backslash before any punctuation but . - and _.",
        where, Text.quote(text));
  }
}
