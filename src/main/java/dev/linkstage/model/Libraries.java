package dev.linkstage.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that one variant of a module can reach through links, in a stable order. A target that is
 * absent was excluded, or is an optional or provided dependency of a dependency: links to it are
 * passed over, as Maven passes over such a jar.
 */
public final class Libraries {
  public static final Libraries NONE = new Libraries(Map.of());

  private final Map<Target, Linkable> byTarget;

  private Libraries(Map<Target, Linkable> byTarget) {
    this.byTarget = byTarget;
  }

  public static Libraries of(Collection<? extends Linkable> all) {
    return NONE.plus(all);
  }

  /** These and more; a later one replaces an earlier one of the same target. */
  public Libraries plus(Collection<? extends Linkable> more) {
    Map<Target, Linkable> joined = new LinkedHashMap<>(byTarget);
    more.forEach(linkable -> joined.put(linkable.target(), linkable));
    return new Libraries(joined);
  }

  /** These, with {@code linkable} also under another name: {@code $/geo} for the installed geo. */
  public Libraries alias(Target name, Linkable linkable) {
    Map<Target, Linkable> joined = new LinkedHashMap<>(byTarget);
    joined.put(linkable.target(), linkable);
    joined.put(name, linkable);
    return new Libraries(joined);
  }

  /** What a target names. The result's own {@code target()} is its one identity among aliases. */
  public @Nullable Linkable find(Target target) {
    return byTarget.get(target);
  }

  /** Each under each of its names. */
  public Map<Target, Linkable> byTarget() {
    return new LinkedHashMap<>(byTarget);
  }

  public List<Linkable> all() {
    List<Linkable> all = new ArrayList<>();
    byTarget.forEach(
        (target, linkable) -> {
          if (target.equals(linkable.target())) {
            all.add(linkable);
          }
        });
    return all;
  }

  /** Those that Linkstage built or wrapped. */
  public List<Library> libraries() {
    return all().stream().filter(Library.class::isInstance).map(Library.class::cast).toList();
  }
}
