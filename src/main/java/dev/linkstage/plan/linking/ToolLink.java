package dev.linkstage.plan.linking;

import dev.linkstage.model.Link;
import dev.linkstage.model.Mode;
import dev.linkstage.model.spec.DeclaredLink;
import java.util.List;

/** Makes the request for a dependency whose link has the mode {@code tool}. */
public final class ToolLink {
  private ToolLink() {}

  /**
   * Only a dependency that is neither linked too nor given a grade keeps the mode, which lets it
   * have another grade than the module.
   *
   * @param plain the dependency's default link
   */
  public static Link of(DeclaredLink link, Link plain, boolean isLinked) {
    return new Link(
        plain.target(),
        isLinked || link.grade() != null ? Mode.AUTOMATIC : Mode.TOOL,
        null,
        false,
        false,
        false,
        List.of(),
        link.grade(),
        plain.scope(),
        List.of(),
        link.compatible());
  }
}
