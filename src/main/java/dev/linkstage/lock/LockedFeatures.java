package dev.linkstage.lock;

import dev.linkstage.model.Feature;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The features that a lock allows a library, written as in {@code http2,schannel?,tls}.
 *
 * @param always those that every variant has
 * @param possible those that some variant may have, with {@code always}
 */
public record LockedFeatures(Set<String> always, Set<String> possible) {
  private static final String NONE = "-";

  public static LockedFeatures of(Collection<String> always, Collection<String> possible) {
    Set<String> both = new TreeSet<>(always);
    both.retainAll(possible);
    return new LockedFeatures(both, new TreeSet<>(possible));
  }

  /** Empty if the text is no such list. */
  static Optional<LockedFeatures> parse(String text) {
    List<String> items = text.equals(NONE) ? List.of() : List.of(text.split(",", -1));
    List<String> names = items.stream().map(item -> item.replaceFirst("\\?$", "")).toList();
    return names.stream().allMatch(Feature.NAME.asMatchPredicate())
        ? Optional.of(of(items, names))
        : Optional.empty();
  }

  /** What allows the sets of both. */
  LockedFeatures plus(LockedFeatures other) {
    Set<String> either = new TreeSet<>(possible);
    either.addAll(other.possible);
    return of(always.stream().filter(other.always::contains).toList(), either);
  }

  boolean allows(List<String> set) {
    return set.containsAll(always) && possible.containsAll(set);
  }

  @Override
  public String toString() {
    return possible.isEmpty()
        ? NONE
        : possible.stream()
            .map(name -> always.contains(name) ? name : name + "?")
            .collect(Collectors.joining(","));
  }
}
