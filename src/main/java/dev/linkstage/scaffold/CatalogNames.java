package dev.linkstage.scaffold;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds what a user typed among the catalogue's names. */
public final class CatalogNames {
  private static final int SHORTEST_PART = 3;

  private CatalogNames() {}

  /** The name as the catalogue spells it. Any other than a change of case is only suggested. */
  public static String find(String typed, Collection<String> names) {
    String word = typed.toLowerCase(Locale.ROOT);
    if (names.contains(word)) {
      return word;
    }
    throw LinkstageException.of(
        "library: the catalogue has no %s.%s It has: %s.\nFor any other library, write GROUP:ARTIFACT:VERSION.",
        Text.quote(typed),
        nearest(word, names).map(name -> " Did you mean '" + name + "'?").orElse(""),
        String.join(", ", names));
  }

  /** People add or leave out "lib", or know only a part of a name, as in "curl" and "json". */
  private static Optional<String> nearest(String word, Collection<String> names) {
    String stem = stem(word);
    return names.stream()
        .filter(name -> stem(name).equals(stem))
        .findFirst()
        .or(() -> Nearest.of(word, names))
        .or(
            () ->
                names.stream()
                    .filter(name -> stem.length() >= SHORTEST_PART && name.contains(stem))
                    .findFirst());
  }

  private static String stem(String name) {
    return name.replaceFirst("^lib", "");
  }
}
