package dev.linkstage.model;

import dev.linkstage.state.RecordCodec;
import dev.linkstage.support.BoundedCache;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The transitive link targets of one variant of a module, in a stable order. An absent target was
 * excluded, or is an optional or provided dependency of a dependency. Links to absent targets are
 * ignored, as Maven ignores such jars.
 */
public final class Libraries {
  public static final Libraries NONE = new Libraries(Map.of());

  private record Digested(Library library, String digest) {}

  /** Every later module of a reactor needs a library's digest, which covers all of its files. */
  private static final BoundedCache<List<?>, Digested> DIGESTS = new BoundedCache<>(1000);

  private final Map<Target, Linkable> byTarget;
  private final Map<Target, List<Library>> parts = new ConcurrentHashMap<>();
  private @Nullable String digest;

  private Libraries(Map<Target, Linkable> byTarget) {
    this.byTarget = byTarget;
  }

  public static Libraries of(Collection<? extends Linkable> all) {
    return NONE.plus(all);
  }

  /** Adds libraries; a later library replaces an earlier one with the same target. */
  public Libraries plus(Collection<? extends Linkable> more) {
    Map<Target, Linkable> joined = new LinkedHashMap<>(byTarget);
    more.forEach(linkable -> joined.put(linkable.target(), linkable));
    return new Libraries(joined);
  }

  /** Adds {@code linkable} with an alias, such as {@code $/geo} for the installed geo. */
  public Libraries alias(Target name, Linkable linkable) {
    Map<Target, Linkable> joined = new LinkedHashMap<>(byTarget);
    joined.put(linkable.target(), linkable);
    joined.put(name, linkable);
    return new Libraries(joined);
  }

  /** Resolves a target or alias. The result's {@code target()} is its canonical name. */
  public @Nullable Linkable find(Target target) {
    Linkable found = byTarget.get(target);
    if (found != null) {
      return found;
    }
    if (target instanceof Target.Searched || target instanceof Target.Framework) {
      // An external project's system libraries are known only after it is built.
      return new Linkable.Searched(target);
    }
    if (byTarget.get(target.whole()) instanceof Library whole && whole.isSplit()) {
      String name = target.name().substring(target.name().indexOf('/') + 1);
      return partsOf(whole).stream()
          .filter(part -> part.name().equals(name))
          .findFirst()
          .orElse(null);
    }
    return null;
  }

  /** A cache key that covers every library and alias. */
  public synchronized String digest() {
    if (digest == null) {
      List<Object> values = new ArrayList<>();
      for (Map.Entry<Target, Linkable> entry : byTarget.entrySet()) {
        Linkable linkable = entry.getValue();
        values.add(entry.getKey());
        values.add(linkable instanceof Library library ? digest(library) : linkable);
      }
      digest = RecordCodec.digest(values);
    }
    return digest;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two libraries costs as much as digesting one.
  private static String digest(Library library) {
    return DIGESTS
        .get(
            List.of(library.coordinates(), library.variant()),
            known -> known.library() == library,
            () -> new Digested(library, RecordCodec.digest(library)))
        .digest();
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

  /** The libraries that Linkstage built or wrapped. */
  public List<Library> libraries() {
    return all().stream().filter(Library.class::isInstance).map(Library.class::cast).toList();
  }

  /**
   * A copy in which {@code changed} replaces the library of its target, under each of its names.
   */
  public Libraries replace(Library changed) {
    Map<Target, Linkable> replaced = new LinkedHashMap<>(byTarget);
    replaced.replaceAll((name, old) -> old.target().equals(changed.target()) ? changed : old);
    return new Libraries(replaced);
  }

  /** The {@link Library#parts} of one of these libraries, computed once. */
  public List<Library> partsOf(Library library) {
    return parts.computeIfAbsent(library.target(), unused -> library.parts());
  }
}
