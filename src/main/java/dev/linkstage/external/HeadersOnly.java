package dev.linkstage.external;

import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Library;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.LinkstageException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** Decides whether an external project without code can serve the grades that were not built. */
final class HeadersOnly {
  private static final Grade DEBUG = new Grade("debug");
  private static final Set<Role> CODE = Set.of(Role.PROGRAM, Role.RUNTIME, Role.EXTRA);

  private HeadersOnly() {}

  /**
   * Copied headers are the same in every grade. Generated headers and defines may not be, so those
   * are compared with a build in the opposite grade.
   *
   * @param build builds the project in another variant
   */
  static boolean servesEveryGrade(
      ModuleSpec spec,
      Collection<ProjectBuild.Outcome> built,
      Function<Variant, ProjectBuild.Outcome> build) {
    if (spec.linking().links().stream().anyMatch(link -> link.when() != null)
        || spec.supports() != null
        || Objects.requireNonNull(spec.external()).hasConditions()
        || built.stream().map(ProjectBuild.Outcome::library).anyMatch(HeadersOnly::hasCode)) {
      return false;
    }
    for (ProjectBuild.Outcome outcome : built) {
      Library library = outcome.library();
      Variant variant = library.variant();
      List<ProjectBuild.Outcome> peers =
          built.stream()
              .filter(other -> other.library().variant().arch().equals(variant.arch()))
              .toList();
      if (!peers.stream().allMatch(other -> isSame(outcome, other))) {
        return false;
      }
      boolean mayDiffer =
          library.file(Role.GENERATED).isPresent()
              || !library.publicDefines().isEmpty()
              || !flagsOf(library).stream().allMatch(List::isEmpty);
      Grade opposite = variant.grade().base().equals(DEBUG.name()) ? Grade.RELEASE : DEBUG;
      try {
        if (mayDiffer
            && peers.stream().noneMatch(other -> other.library().variant().grade().equals(opposite))
            && !isSame(outcome, build.apply(new Variant(opposite, variant.arch())))) {
          return false;
        }
      } catch (LinkstageException e) {
        // Nobody asked for that grade, so a project that cannot be built in it is no error.
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        return false;
      }
    }
    return true;
  }

  private static boolean hasCode(Library library) {
    return !library.members().isEmpty()
        || library.files().stream().anyMatch(file -> CODE.contains(file.role()));
  }

  private static boolean isSame(ProjectBuild.Outcome one, ProjectBuild.Outcome other) {
    return one.library().publicDefines().equals(other.library().publicDefines())
        && flagsOf(one.library()).equals(flagsOf(other.library()))
        && !hasCode(other.library())
        && List.of(Role.HEADER, Role.GENERATED).stream()
            .allMatch(role -> Objects.equals(one.digests().get(role), other.digests().get(role)));
  }

  private static List<List<String>> flagsOf(Library library) {
    ConsumerNeeds needs = library.consumerNeeds();
    return List.of(needs.flags(), needs.cFlags(), needs.cxxFlags());
  }
}
