package dev.linkstage.condition;

import dev.linkstage.support.Log;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Evaluates conditions for one variant. */
public final class Conditions {
  /** The nesting limit for parentheses and prefix operators. */
  public static final int MAX_DEPTH = 100;

  public static final int MAX_LENGTH = 10_000;

  private final Facts facts;
  private final Log log;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  public Conditions(Facts facts, Log log) {
    this.facts = facts;
    this.log = log;
  }

  /** Evaluates a condition; null counts as true. {@code where} names the parameter in messages. */
  public boolean holds(String where, @Nullable String when) {
    if (when == null) {
      return true;
    }
    return new Evaluator(
            new Tokens(where, when),
            facts,
            warning -> {
              if (warned.add(warning)) {
                log.warn(warning);
              }
            })
        .condition();
  }

  /** Conditions that also know these checks, of which those in {@code holding} hold. */
  public Conditions withChecks(Set<String> names, Map<String, String> holding) {
    Map<String, String> symbols = new HashMap<>(facts.symbols());
    symbols.putAll(holding);
    return new Conditions(
        new Facts(
            facts.variant(),
            symbols,
            facts.compiler(),
            facts.compilerVersion(),
            facts.modules(),
            names,
            facts.features()),
        log);
  }

  /** The names that a condition mentions. */
  public static Set<String> names(String where, @Nullable String when) {
    Set<String> names = new LinkedHashSet<>();
    if (when != null) {
      for (Tokens tokens = new Tokens(where, when);
          tokens.peek().type() != Tokens.Type.END;
          tokens.take()) {
        if (tokens.peek().type() == Tokens.Type.NAME) {
          names.add(tokens.peek().text());
        }
      }
    }
    return names;
  }
}
