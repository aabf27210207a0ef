package dev.linkstage.condition;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Feature;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Variant;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.testing.Fuzz;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.Test;

public class ConditionsTest {
  private final List<String> warnings = new ArrayList<>();
  private final List<String> asked = new ArrayList<>();
  private final Conditions conditions =
      new Conditions(
          new Facts(
              new Variant(new Grade("debug.asan"), Arch.parse("test", "aarch64-linux-gnu")),
              Map.of("LEVEL", "3", "ON", "true", "BACKEND", "gl"),
              () -> ask("compiler", "gcc"),
              () -> ask("version", 12),
              () -> ask("modules", Set.of("geo.shapes")),
              Set.of(),
              Features.of(
                  List.of(
                      new Feature("tls", true, List.of(), List.of()),
                      new Feature("c-ares", false, List.of(), List.of())))),
          (level, message) -> warnings.add(message));

  private <T> T ask(String what, T answer) {
    asked.add(what);
    return answer;
  }

  private boolean holds(String text) {
    return conditions.holds("<when>", text);
  }

  @Test
  public void features() {
    assertTrue(holds("defined(feature tls) andalso not defined ( feature c-ares )"));
    assertTrue(holds("not defined(feature)"));
    assertEquals(List.of(), warnings);
    assertEquals(Set.of("defined", "feature"), Conditions.names("w", "defined(feature tls)"));
    String message =
        assertThrows(LinkstageException.class, () -> holds("true orelse defined(feature tsl)"))
            .getMessage();
    assertTrue(message, message.contains("no feature 'tsl'. Did you mean 'tls'?"));
    assertTrue(holds("not defined(tls)"));
    assertTrue(warnings.toString(), warnings.get(0).contains("write defined(feature tls)"));
  }

  @Test
  public void variablesSymbolsAndOperators() {
    for (String text :
        List.of(
            "os = \"linux\" andalso cpu <> \"x86_64\"",
            "compiler = \"gcc\" andalso compiler_version >= 12",
            "defined(asan) andalso not defined(tsan)",
            "defined(module geo.shapes) andalso not defined(module geo)",
            "LEVEL * 2 + 1 = 7",
            "ON = 1",
            "BACKEND = \"gl\"",
            "true orelse false andalso false",
            "10 - 3 - 2 = 5",
            "~7 div 2 = ~4",
            "~7 mod 2 = 1",
            "defined(LEVEL) = true",
            "!defined(x) && (7 / 2 == 3 || 1 % 2 != 1)",
            "not (defined(NAME) andalso NAME = \"x\")",
            "true orelse 1 div 0 = 0")) {
      assertTrue(text, holds(text));
      assertFalse(text, holds("not (" + text + ")"));
    }
    assertTrue(conditions.holds("<when>", null));
    assertEquals(List.of(), warnings);
  }

  @Test
  public void whatIsSkippedIsNotAskedButIsChecked() {
    assertFalse(
        holds(
            "os = \"windows\" andalso (compiler = \"msvc\" orelse compiler_version > 1 orelse defined(module m))"));
    assertEquals(List.of(), asked);
    assertError(() -> holds("false andalso compiler > 1"), "column 15", "a number is needed");
  }

  @Test
  public void errorsPointAtTheColumn() {
    assertEquals(
        "<when>, column 11: expected a value, but found ')'.\n  (LEVEL >  )\n            ^",
        assertError(() -> holds("(LEVEL >  )")));
    Map.ofEntries(
            Map.entry("1 < 2 < 3", "column 7: comparisons do not chain"),
            Map.entry("LEVEL", "Write defined(LEVEL)"),
            Map.entry("os = linux", "write \"linux\" in double quotes"),
            Map.entry("os = 'linux'", "column 6: a string takes double quotes"),
            Map.entry("os = \"linux", "never closed"),
            Map.entry("true and true", "Write andalso"),
            Map.entry("not os = \"linux\"", "not (a = b)"),
            Map.entry("os = 1", "compares a string with a number"),
            Map.entry("1 div 0 = 1", "divides by zero"),
            Map.entry("99999999999999999999 = 1", "64 bits"),
            Map.entry("9223372036854775807 + 1 = 1", "64 bits"),
            Map.entry("defined asan", "'(' after defined"),
            Map.entry("", "the condition ends"),
            Map.entry("true andalso\n  (true", "line 2, column 8: expected ')'"))
        .forEach((text, message) -> assertError(() -> holds(text), message));
  }

  @Test
  public void slipsThatAreLegalWarnOnce() {
    for (String text :
        List.of("LEVL > 0", "LEVL > 0", "os = \"linx\"", "cpu = \"arm64\"", "asan = 1")) {
      assertFalse(holds(text));
    }
    assertEquals(4, warnings.size());
    for (String hint :
        List.of("Did you mean 'LEVEL'?", "Did you mean 'linux'?", "aarch64", "defined(asan)")) {
      assertTrue(hint, warnings.remove(0).contains(hint));
    }
  }

  @Test
  public void limitsAreExact() {
    assertTrue(holds("(".repeat(100) + "true" + ")".repeat(100)));
    assertError(
        () -> holds("(".repeat(101) + "true" + ")".repeat(101)), "column 101", "limit of 100");
    assertError(() -> holds("not ".repeat(2000) + "true"), "limit of 100");
    assertTrue(holds("1+".repeat(4000) + "0 = 4000"));
    assertError(() -> holds(" ".repeat(10_000) + "true"), "limit of 10000");
  }

  @Test
  public void damagedConditionsGetAnErrorOfOurs() {
    Fuzz.text(
        List.of(
            "os = \"linux\" andalso not defined(asan)",
            "(LEVEL + ~2) * 3 div 4 mod 5 >= 1 || defined(module a.b)",
            "!(compiler_version != 12)"),
        this::holds);
  }

  /** A random tree, printed with only the parentheses that precedence needs, keeps its value. */
  @Test
  public void precedenceIsAsDocumented() {
    Random random = new Random(1);
    for (int round = 0; round < Fuzz.ROUNDS; round++) {
      Tree tree = truth(random, 4);
      assertEquals(tree.text(), tree.value() == 1, holds(tree.text()));
    }
  }

  private record Tree(String text, int level, long value) {
    String at(int least) {
      return level < least ? "(" + text + ")" : text;
    }

    Tree join(String operator, int at, Tree right, long result) {
      return new Tree(at(at) + " " + operator + " " + right.at(at + 1), at, result);
    }
  }

  private static Tree truth(Random random, int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? new Tree("true", 7, 1) : new Tree("defined(tsan)", 7, 0);
    }
    int choice = random.nextInt(5);
    Tree a = choice < 3 ? truth(random, depth - 1) : number(random, depth - 1);
    Tree b = choice < 3 ? truth(random, depth - 1) : number(random, depth - 1);
    return switch (choice) {
      case 0 -> a.join(random.nextBoolean() ? "orelse" : "||", 0, b, a.value() | b.value());
      case 1 -> a.join(random.nextBoolean() ? "andalso" : "&&", 1, b, a.value() & b.value());
      case 2 -> new Tree("not " + a.at(6), 6, 1 - a.value());
      case 3 -> a.join("<=", 2, b, a.value() <= b.value() ? 1 : 0);
      default -> a.join("<>", 3, b, a.value() != b.value() ? 1 : 0);
    };
  }

  private static Tree number(Random random, int depth) {
    if (depth == 0) {
      int digit = random.nextInt(10);
      return new Tree("" + digit, 7, digit);
    }
    Tree a = number(random, depth - 1);
    Tree b = number(random, depth - 1);
    return switch (random.nextInt(b.value() == 0 ? 4 : 6)) {
      case 0 -> a.join("+", 4, b, a.value() + b.value());
      case 1 -> a.join("-", 4, b, a.value() - b.value());
      case 2 -> a.join("*", 5, b, a.value() * b.value());
      case 3 -> new Tree("~" + a.at(6), 6, -a.value());
      case 4 -> a.join("div", 5, b, Math.floorDiv(a.value(), b.value()));
      default -> a.join("mod", 5, b, Math.floorMod(a.value(), b.value()));
    };
  }
}
