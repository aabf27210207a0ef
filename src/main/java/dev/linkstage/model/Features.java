package dev.linkstage.model;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The features that a library offers, and the set of one build.
 *
 * @param on sorted
 */
public record Features(List<Feature> declared, List<String> on) {
  public static final Features NONE = new Features(List.of(), List.of());

  public static final int MAX_COUNT = 500;

  public Features {
    declared = List.copyOf(declared);
    on = List.copyOf(new TreeSet<>(on));
  }

  /** These features, with the default set on. */
  public static Features of(List<Feature> declared) {
    return new Features(
        declared, declared.stream().filter(Feature::isDefault).map(Feature::name).toList());
  }

  public boolean isEmpty() {
    return declared.isEmpty();
  }

  public List<String> names() {
    return declared.stream().map(Feature::name).toList();
  }

  public List<String> defaults() {
    return of(declared).on;
  }

  public boolean isOn(String name) {
    return on.contains(name);
  }

  public Features with(Collection<String> other) {
    return new Features(declared, List.copyOf(other));
  }

  /** The set after a list such as {@code http2, -tls}. {@code owner} names the library. */
  public Features changed(String where, String owner, List<String> changes) {
    Set<String> set = new TreeSet<>(on);
    for (String change : changes) {
      require(where, owner, nameIn(change));
      if (isDrop(change)) {
        set.remove(nameIn(change));
      } else {
        set.add(change);
      }
    }
    return with(set);
  }

  /** Whether an item of a list of changes, such as {@code -tls}, drops its feature. */
  public static boolean isDrop(String change) {
    return change.startsWith("-");
  }

  public static String nameIn(String change) {
    return isDrop(change) ? change.substring(1) : change;
  }

  /** Fails unless the library {@code owner} has this feature. */
  public void require(String where, String owner, String name) {
    if (!names().contains(name)) {
      throw LinkstageException.of(
          "%s: %s has no feature %s.%s",
          where,
          owner,
          Text.quote(name),
          isEmpty()
              ? " It offers no features. Remove the name, or choose a version that has it."
              : Nearest.hint(name, names()));
    }
  }

  /** Two features of the set that conflict. */
  public Optional<List<String>> conflict() {
    return declared.stream()
        .filter(feature -> isOn(feature.name()))
        .flatMap(
            feature ->
                feature.conflicts().stream()
                    .filter(this::isOn)
                    .map(other -> List.of(feature.name(), other)))
        .findFirst();
  }

  /** {@code first}, followed by what each feature that is on has. */
  public List<String> added(List<String> first, Function<Feature, List<String>> part) {
    return Stream.concat(
            first.stream(),
            declared.stream()
                .filter(feature -> isOn(feature.name()))
                .map(part)
                .flatMap(List::stream))
        .toList();
  }

  /** The optional dependencies that count as ordinary with this set. */
  public List<Target.Dependency> usedDependencies() {
    return declared.stream()
        .filter(feature -> isOn(feature.name()))
        .flatMap(feature -> feature.dependencies().stream())
        .distinct()
        .toList();
  }

  /** The optional dependencies that do not count with this set. */
  public List<Target.Dependency> unusedDependencies() {
    List<Target.Dependency> used = usedDependencies();
    return declared.stream()
        .flatMap(feature -> feature.dependencies().stream())
        .filter(dependency -> !used.contains(dependency))
        .distinct()
        .toList();
  }

  /** A set, for a message. */
  public static String describe(Collection<String> set) {
    return set.isEmpty()
        ? "no features"
        : (set.size() == 1 ? "the feature " : "the features ") + String.join(", ", set);
  }
}
