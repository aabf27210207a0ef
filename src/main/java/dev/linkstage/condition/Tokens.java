package dev.linkstage.condition;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tokenizer for one condition. Also formats messages that point at a column. */
final class Tokens {
  enum Type {
    NUMBER,
    STRING,
    NAME,
    /** The last word of {@code defined(feature NAME)}, which may have hyphens. */
    FEATURE,
    OPERATOR,
    END
  }

  /** {@code text} is normalized: {@code &&} becomes {@code andalso}, and strings lose quotes. */
  record Token(Type type, String text, int offset) {}

  private static final Map<String, String> ALIASES =
      Map.of(
          "&&", "andalso", "||", "orelse", "!", "not", "==", "=", "!=", "<>", "/", "div", "%",
          "mod");
  private static final Set<String> KEYWORDS = Set.of("andalso", "orelse", "not", "div", "mod");
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<number>[0-9]+)|(?<name>[\\p{L}_][\\p{L}\\p{N}_.:]*)|\"(?<string>[^\"\\n]*)\"|&&|\\|\\||[=!<>]=|<>|[-+*/%~!=<>()]");
  private static final List<String> BEFORE_FEATURE = List.of("defined", "(", "feature");
  private static final Pattern FEATURE = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_-]*");
  private static final int SHOWN_EACH_SIDE = 60;

  private final String where;
  private final String text;
  private int offset;
  private Token next;

  /** How many tokens of {@link #BEFORE_FEATURE} have just been taken. */
  private int matched;

  Tokens(String where, String text) {
    if (text.length() > Conditions.MAX_LENGTH) {
      throw LinkstageException.of(
          "%s: the condition is longer than the limit of %s characters. Shorten it.",
          where, Conditions.MAX_LENGTH);
    }
    this.where = where;
    this.text = text;
    next = new Token(Type.END, "", 0);
    take();
  }

  Token peek() {
    return next;
  }

  Token take() {
    Token taken = next;
    boolean continues =
        matched < BEFORE_FEATURE.size()
            && taken.type() != Type.STRING
            && taken.text().equals(BEFORE_FEATURE.get(matched));
    matched = continues ? matched + 1 : 0;
    next = read();
    return taken;
  }

  /** Takes the next token if it is one of these operators. */
  @Nullable Token take(Collection<String> operators) {
    return next.type() == Type.OPERATOR && operators.contains(next.text()) ? take() : null;
  }

  LinkstageException error(int at, String problem) {
    return new LinkstageException(message(at, problem));
  }

  /** Formats the problem, followed by the offending line with a caret under the column. */
  String message(int at, String problem) {
    int start = text.lastIndexOf('\n', at - 1) + 1;
    int end = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
    int from = Math.max(start, at - SHOWN_EACH_SIDE);
    String line =
        text.indexOf('\n') < 0
            ? ""
            : ", line " + (text.substring(0, start).chars().filter(c -> c == '\n').count() + 1);
    int column = text.codePointCount(start, at) + 1;
    String excerpt =
        text.substring(from, Math.min(end, at + SHOWN_EACH_SIDE)).replaceAll("\\p{Cntrl}", " ");
    String caret = " ".repeat(text.codePointCount(from, at)) + "^";
    return "%s%s, column %s: %s\n  %s\n  %s"
        .formatted(where, line, column, problem, excerpt, caret);
  }

  private Token read() {
    while (offset < text.length() && Character.isWhitespace(text.charAt(offset))) {
      offset++;
    }
    int at = offset;
    if (at == text.length()) {
      return new Token(Type.END, "", at);
    }
    if (matched == BEFORE_FEATURE.size()) {
      Matcher feature = FEATURE.matcher(text).region(at, text.length());
      if (feature.lookingAt()) {
        offset = feature.end();
        return new Token(Type.FEATURE, feature.group(), at);
      }
    }
    Matcher token = TOKEN.matcher(text).region(at, text.length());
    if (!token.lookingAt()) {
      throw error(
          at,
          switch (text.charAt(at)) {
            case '"' -> "this string is never closed. Add a \".";
            case '\'' -> "a string takes double quotes.";
            case '&' -> "'&' is not an operator. Write andalso.";
            case '|' -> "'|' is not an operator. Write orelse.";
            default ->
                Text.quote(Character.toString(text.codePointAt(at)))
                    + " cannot be in a condition. Remove it.";
          });
    }
    offset = token.end();
    if (token.group("number") != null) {
      return new Token(Type.NUMBER, token.group(), at);
    }
    if (token.group("string") != null) {
      return new Token(Type.STRING, token.group("string"), at);
    }
    boolean name = token.group("name") != null && !KEYWORDS.contains(token.group());
    return new Token(
        name ? Type.NAME : Type.OPERATOR, ALIASES.getOrDefault(token.group(), token.group()), at);
  }
}
