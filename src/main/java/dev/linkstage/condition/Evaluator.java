package dev.linkstage.condition;

import dev.linkstage.condition.Tokens.Token;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Parses and evaluates a condition in one pass. Operands that {@code andalso} or {@code orelse}
 * short-circuit are still type-checked, so a mistake is reported on every platform.
 */
final class Evaluator {
  /** The infix operators, from lowest to highest precedence. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("orelse"),
          List.of("andalso"),
          List.of("<", "<=", ">", ">="),
          List.of("=", "<>"),
          List.of("+", "-"),
          List.of("*", "div", "mod"));

  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "=", "<>");

  private final Tokens tokens;
  private final Facts facts;
  private final Consumer<String> warn;
  private boolean needed = true;
  private int depth;

  Evaluator(Tokens tokens, Facts facts, Consumer<String> warn) {
    this.tokens = tokens;
    this.facts = facts;
    this.warn = warn;
  }

  boolean condition() {
    Value value = infix(0);
    if (tokens.peek().type() != Tokens.Type.END) {
      throw unexpected("an operator or the end");
    }
    return truth(value);
  }

  private Value infix(int level) {
    if (level == LEVELS.size()) {
      return prefix();
    }
    List<String> operators = LEVELS.get(level);
    Value left = infix(level + 1);
    boolean first = true;
    for (Token operator = tokens.take(operators);
        operator != null;
        operator = tokens.take(operators)) {
      if (!first && COMPARISONS.contains(operator.text())) {
        throw tokens.error(operator.offset(), "comparisons do not chain. Join two with andalso.");
      }
      first = false;
      left =
          Value.of(
              level < 2 ? logical(operator, left, level) : apply(operator, left, infix(level + 1)),
              left.offset());
    }
    return left;
  }

  private boolean logical(Token operator, Value left, int level) {
    boolean shortCircuits = truth(left) == operator.text().equals("orelse");
    boolean before = needed;
    needed &= !shortCircuits;
    boolean right = truth(infix(level + 1));
    needed = before;
    return shortCircuits ? truth(left) : right;
  }

  private Object apply(Token operator, Value left, Value right) {
    if (operator.text().equals("=") || operator.text().equals("<>")) {
      checkComparable(left, right);
      checkComparable(right, left);
      if (!left.type().equals(right.type())
          && !isUnboundString(left, right)
          && !isUnboundString(right, left)) {
        throw tokens.error(
            operator.offset(),
            "this compares %s with %s. Give both sides the same type."
                .formatted(left.type(), right.type()));
      }
      return left.content().equals(right.content()) == operator.text().equals("=");
    }
    long a = number(left);
    long b = number(right);
    try {
      return switch (operator.text()) {
        case "<" -> a < b;
        case "<=" -> a <= b;
        case ">" -> a > b;
        case ">=" -> a >= b;
        case "+" -> Math.addExact(a, b);
        case "-" -> Math.subtractExact(a, b);
        case "*" -> Math.multiplyExact(a, b);
        case "div" -> b == -1 ? Math.negateExact(a) : Math.floorDiv(a, b);
        default -> Math.floorMod(a, b);
      };
    } catch (ArithmeticException e) {
      if (!needed) {
        return 0L;
      }
      throw tokens.error(
          operator.offset(),
          b == 0
              ? "this divides by zero. Test the divisor first, with andalso."
              : "the result does not fit in 64 bits. Use smaller numbers.");
    }
  }

  /** An unset symbol equals no string. Comparing is legal because other builds may set it. */
  private static boolean isUnboundString(Value one, Value other) {
    return one.unbound() && other.content() instanceof String;
  }

  private void checkComparable(Value variable, Value other) {
    String name = variable.variable();
    if (name == null
        || !Variables.BUILT_IN.contains(name)
        || !(variable.content() instanceof String)) {
      return;
    }
    if (other.unbound()) {
      throw tokens.error(
          other.offset(),
          name + " is a string, so write \"" + other.variable() + "\" in double quotes.");
    }
    if (other.variable() == null && other.content() instanceof String string) {
      Variables.neverEquals(name, string)
          .ifPresent(problem -> warn.accept(tokens.message(other.offset(), problem)));
    }
  }

  private Value prefix() {
    Token token = tokens.take(List.of("not", "~", "-", "("));
    if (token == null) {
      return atom();
    }
    if (++depth > Conditions.MAX_DEPTH) {
      throw tokens.error(
          token.offset(),
          "the condition nests deeper than the limit of %s. Simplify it."
              .formatted(Conditions.MAX_DEPTH));
    }
    Value inner = token.text().equals("(") ? expectClosingParen(infix(0)) : prefix();
    depth--;
    return switch (token.text()) {
      case "(" -> inner;
      case "not" -> {
        if (!(inner.content() instanceof Boolean) && !isCheck(inner)) {
          throw tokens.error(
              inner.offset(),
              "not needs true or false, but this is %s. It binds tightest, so put a comparison in parentheses: not (a = b)."
                  .formatted(inner.type()));
        }
        yield Value.of(!truth(inner), token.offset());
      }
      default ->
          Value.of(
              apply(
                  new Token(Tokens.Type.OPERATOR, "-", token.offset()),
                  Value.of(0L, token.offset()),
                  inner),
              token.offset());
    };
  }

  private Value atom() {
    Token token = tokens.peek();
    if (token.type() == Tokens.Type.OPERATOR || token.type() == Tokens.Type.END) {
      throw unexpected("a value");
    }
    tokens.take();
    if (token.type() == Tokens.Type.NAME) {
      return named(token);
    }
    try {
      return Value.of(
          token.type() == Tokens.Type.STRING ? token.text() : (Object) Long.valueOf(token.text()),
          token.offset());
    } catch (NumberFormatException e) {
      throw tokens.error(token.offset(), "this number does not fit in 64 bits. Use a smaller one.");
    }
  }

  private Value named(Token token) {
    String name = token.text();
    if (name.equals("true") || name.equals("false")) {
      return Value.of(name.equals("true"), token.offset());
    }
    if (name.equals("defined")) {
      return expectClosingParen(Value.of(defined(), token.offset()));
    }
    Object content = Variables.value(facts, name, needed);
    if (content == null && needed && !facts.checks().contains(name)) {
      warn.accept(tokens.message(token.offset(), Variables.unbound(facts, name)));
    }
    return new Value(content == null ? 0L : content, token.offset(), name, content == null);
  }

  private boolean defined() {
    if (tokens.take(List.of("(")) == null) {
      throw unexpected("'(' after defined");
    }
    if (tokens.peek().type() != Tokens.Type.NAME) {
      throw unexpected("a name");
    }
    String name = tokens.take().text();
    if (name.equals("module") && tokens.peek().type() == Tokens.Type.NAME) {
      String module = tokens.take().text();
      return needed && facts.modules().get().contains(module);
    }
    if (tokens.peek().type() == Tokens.Type.FEATURE) {
      return feature(tokens.take());
    }
    if (facts.features().names().contains(name) && !Variables.isDefined(facts, name)) {
      warn.accept(
          tokens.message(
              tokens.peek().offset(),
              "this tests a symbol. For the feature, write defined(feature " + name + ")."));
    }
    return Variables.isDefined(facts, name);
  }

  private boolean feature(Token name) {
    List<String> known = facts.features().names();
    if (!known.contains(name.text())) {
      throw tokens.error(
          name.offset(),
          "the module has no feature "
              + Text.quote(name.text())
              + "."
              + (known.isEmpty()
                  ? " Declare it in <features>."
                  : Nearest.hint(name.text(), known)));
    }
    return facts.features().isOn(name.text());
  }

  private Value expectClosingParen(Value inner) {
    if (tokens.take(List.of(")")) == null) {
      throw unexpected("')'");
    }
    return inner;
  }

  private boolean truth(Value value) {
    if (value.content() instanceof Boolean truth) {
      return truth;
    }
    if (isCheck(value)) {
      return !value.content().equals(0L);
    }
    String name = value.variable();
    String fix =
        name == null || Variables.BUILT_IN.contains(name)
            ? "Compare it with something."
            : "Write defined(" + name + "), or compare it: " + name + " = 1.";
    throw tokens.error(
        value.offset(),
        "a condition must be true or false, but this is " + value.type() + ". " + fix);
  }

  /** A check's name is a number, which may also stand alone as true or false. */
  private boolean isCheck(Value value) {
    return value.variable() != null && facts.checks().contains(value.variable());
  }

  private long number(Value value) {
    if (value.content() instanceof Long number) {
      return number;
    }
    throw tokens.error(
        value.offset(),
        "a number is needed here, but this is %s. Only = and <> compare other values."
            .formatted(value.type()));
  }

  private LinkstageException unexpected(String expected) {
    Token found = tokens.peek();
    String hint =
        found.type() == Tokens.Type.NAME
                && List.of("and", "or").contains(found.text().toLowerCase(Locale.ROOT))
            ? " Write andalso or orelse."
            : "";
    String actual =
        found.type() == Tokens.Type.END
            ? "the condition ends"
            : "found " + Text.quote(found.text());
    return tokens.error(found.offset(), "expected " + expected + ", but " + actual + "." + hint);
  }
}
