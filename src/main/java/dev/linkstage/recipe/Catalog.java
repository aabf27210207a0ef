package dev.linkstage.recipe;

import dev.linkstage.model.Coordinates;

/** The recipes that are released with the plugin. */
public final class Catalog {
  public static final String GROUP = "dev.linkstage.catalog";

  private Catalog() {}

  /**
   * When a library is built from source, given the consumer's parameter. The catalogue has the
   * plugin's own publisher, so it needs no consent, and has no variants to ask a repository for.
   */
  public static FromSource fromSource(Coordinates library, FromSource asked) {
    return library.groupId().equals(GROUP) ? FromSource.ALWAYS : asked;
  }
}
