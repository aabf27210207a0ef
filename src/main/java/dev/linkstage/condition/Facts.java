package dev.linkstage.condition;

import dev.linkstage.model.Features;
import dev.linkstage.model.Variant;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The values that a condition can test. The suppliers are lazy, because they may need a compiler
 * probe or a download.
 *
 * @param symbols the {@code linkstage.symbol.NAME} properties
 * @param modules the C++ modules that dependencies export
 * @param checks the names of all checks; those that hold are among the symbols too
 */
public record Facts(
    Variant variant,
    Map<String, String> symbols,
    Supplier<String> compiler,
    Supplier<Integer> compilerVersion,
    Supplier<? extends Collection<String>> modules,
    Set<String> checks,
    Features features) {}
