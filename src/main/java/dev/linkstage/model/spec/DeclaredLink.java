package dev.linkstage.model.spec;

import dev.linkstage.model.Grade;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Target;
import dev.linkstage.support.Text;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A {@code <link>} as written in the pom, not yet resolved to a dependency or file.
 *
 * @param compatible whether Maven's choice of version is accepted, though a library was compiled
 *     against another
 * @param features what the dependency is asked for, such as {@code http2} and {@code -tls}
 */
public record DeclaredLink(
    Form form,
    String name,
    Mode mode,
    @Nullable Kind kind,
    boolean wholeArchive,
    boolean isPrivate,
    boolean duplicable,
    List<String> needs,
    @Nullable Grade grade,
    @Nullable String when,
    List<String> libraries,
    boolean compatible,
    List<String> features) {
  /** A link to all of its target. */
  public DeclaredLink(
      Form form,
      String name,
      Mode mode,
      @Nullable Kind kind,
      boolean wholeArchive,
      boolean isPrivate,
      boolean duplicable,
      List<String> needs,
      @Nullable Grade grade,
      @Nullable String when) {
    this(
        form,
        name,
        mode,
        kind,
        wholeArchive,
        isPrivate,
        duplicable,
        needs,
        grade,
        when,
        List.of(),
        false,
        List.of());
  }

  /** Whether this is a link for that Maven dependency. */
  public boolean isFor(Target dependency) {
    return form == Form.DEPENDENCY && dependency.isCalled(name);
  }

  /** The start of a message about this link. */
  public String where() {
    return "<link><" + form + "> " + Text.quote(name);
  }

  /** The start of a message about this link's {@link #when}. */
  public String whereIsCondition() {
    return where() + ", <when>";
  }

  /** The element that names the target. */
  public enum Form {
    DEPENDENCY,
    SYSTEM,
    FRAMEWORK,
    PKG_CONFIG,
    PATH;

    @Override
    public String toString() {
      return this == PKG_CONFIG ? "pkgConfig" : name().toLowerCase(Locale.ROOT);
    }
  }
}
