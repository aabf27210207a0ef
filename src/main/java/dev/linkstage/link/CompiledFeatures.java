package dev.linkstage.link;

import dev.linkstage.model.Features;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFeatures;
import dev.linkstage.model.Link;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Linked;
import dev.linkstage.model.Role;
import dev.linkstage.model.Target;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Records the features of the libraries that a library was built with, and compares them with those
 * that a consumer's build has chosen.
 */
public final class CompiledFeatures {
  /** A library that was built with another set of {@code chosen}, which was {@code was}. */
  public record Mismatch(Library user, List<String> was, Library chosen) {
    /** The features that the user may call, and that are gone. */
    public List<String> lost() {
      return was.stream().filter(name -> !chosen.features().own().isOn(name)).toList();
    }

    /** A feature only adds, so more of them harm only where the old code is inside the user. */
    public boolean isFatal() {
      return !lost().isEmpty()
          || linked(user)
              .anyMatch(
                  linked ->
                      linked.target().whole().equals(chosen.target())
                          && linked.kind() == Kind.STATIC
                          && !linked.handedUp()
                          && !linked.duplicable());
    }

    public boolean changesHeaders() {
      return user.compiledAgainst().stream()
          .anyMatch(
              used ->
                  used.library().equals(chosen.coordinates())
                      && !used.headers().equals(chosen.headerDigest()));
    }

    public String describe() {
      return "%s was built with %s of %s, but this build has %s"
          .formatted(
              user.coordinates(),
              Features.describe(was),
              chosen.coordinates().artifactId(),
              Features.describe(chosen.features().own().on()));
    }
  }

  private CompiledFeatures() {}

  /** Adds a built library's own set, and those of the libraries that its code has used. */
  public static Library record(
      Library library, Features own, List<Link> links, Libraries libraries) {
    List<LibraryFeatures.Used> used = List.of();
    if (anyIn(libraries)
        && library.files().stream()
            .anyMatch(file -> file.role().isLinkerInput() || file.role() == Role.PROGRAM)) {
      used =
          Stream.of(
                  Usage.of(links, libraries).visible().stream().map(Linkable::target),
                  links.stream().map(Link::target),
                  linked(library).map(Linked::target))
              .flatMap(targets -> targets)
              .map(target -> libraries.find(target.whole()))
              .filter(Library.class::isInstance)
              .map(Library.class::cast)
              .filter(other -> !other.features().own().isEmpty())
              .map(other -> new LibraryFeatures.Used(other.target(), other.features().own().on()))
              .distinct()
              .toList();
    }
    return library.withFeatures(new LibraryFeatures(own, used));
  }

  public static List<Mismatch> mismatches(Libraries libraries) {
    List<Mismatch> found = new ArrayList<>();
    List<Library> all = libraries.libraries();
    for (Library chosen : all) {
      if (!chosen.features().own().isEmpty()) {
        all.forEach(user -> mismatch(user, chosen).ifPresent(found::add));
      }
    }
    return found;
  }

  /** A library that was compiled against a version without features had the default set. */
  public static Optional<Mismatch> mismatch(Library user, Library chosen) {
    Target target = chosen.target();
    Features has = chosen.features().own();
    return user.features().used().stream()
        .filter(used -> used.library().equals(target))
        .map(LibraryFeatures.Used::on)
        .findFirst()
        .or(
            () ->
                Stream.concat(
                                user.compiledAgainst().stream()
                                    .map(used -> used.library().target()),
                                linked(user).map(linked -> linked.target().whole()))
                            .anyMatch(target::equals)
                        && !user.target().equals(target)
                    ? Optional.of(has.defaults())
                    : Optional.empty())
        .map(was -> was.stream().filter(has.names()::contains).toList())
        .filter(was -> !was.equals(has.on()))
        .map(was -> new Mismatch(user, was, chosen));
  }

  /** Throws for the first fatal mismatch. {@code name} is the module being built. */
  public static void require(String name, Libraries libraries, Log log) {
    libraries.libraries().forEach(user -> warnOfWithdrawn(user, libraries, log));
    for (Mismatch found : mismatches(libraries)) {
      String user = found.user().coordinates().artifactId();
      String rebuild =
          "If the sources of "
              + user
              + " are published, -Dlinkstage.fromSource=missing builds it again.";
      if (!found.lost().isEmpty()) {
        throw LinkstageException.of(
            "Cannot build %s: %s. It may call what is missing. Depend on %s here, with <features>%s</features> in its <link>, or use a build of %s without that. %s",
            name,
            found.describe(),
            found.chosen().coordinates().artifactId(),
            String.join(", ", found.lost()),
            user,
            rebuild);
      }
      if (found.isFatal()) {
        throw LinkstageException.of(
            "Cannot build %s: %s. The shared library of %s holds a copy of the old code, which a program would get. Ask for no more features, or use a build of %s with them. %s",
            name, found.describe(), user, user, rebuild);
      }
      if (found.changesHeaders()) {
        log.warn(
            "%s, whose public headers differ. That is safe if the features only add, and change no type. %s"
                .formatted(found.describe(), rebuild));
      }
    }
  }

  /** No build can ask for a feature that the chosen version does not offer; it may be built in. */
  private static void warnOfWithdrawn(Library user, Libraries libraries, Log log) {
    for (LibraryFeatures.Used used : user.features().used()) {
      if (libraries.find(used.library()) instanceof Library chosen) {
        List<String> offered = chosen.features().own().names();
        List<String> gone = used.on().stream().filter(name -> !offered.contains(name)).toList();
        if (!gone.isEmpty()) {
          log.warn(
              "%s was built with %s of %s, which version %s does not offer. Unless that version always has it, choose another."
                  .formatted(
                      user.coordinates(),
                      Features.describe(gone),
                      used.library().name(),
                      chosen.coordinates().version()));
        }
      }
    }
  }

  /** Whether any of these libraries offers features. */
  public static boolean anyIn(Libraries libraries) {
    return libraries.libraries().stream().anyMatch(other -> !other.features().own().isEmpty());
  }

  private static Stream<Linked> linked(Library library) {
    return Stream.concat(
        library.linked().stream(),
        library.members().stream().flatMap(member -> member.linked().stream()));
  }
}
