package dev.linkstage.maven.repository;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFeatures;
import dev.linkstage.model.Link;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.linking.ToolLink;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gets the variants of a module's dependencies that its build will use, without planning that
 * build. A condition may rest on a check, and a generator's needs on its sources, so whatever a
 * build only might use is fetched if it exists.
 */
public final class VariantFetcher {
  private final ModuleSpec spec;
  private final Dependencies dependencies;
  private final Supplier<Arch> host;
  private final Log log;
  private final Set<Variant> fetchedForTools = new HashSet<>();

  /**
   * @param dependencies must come from {@link MavenDependencies#withoutBuilding}
   */
  public VariantFetcher(ModuleSpec spec, Dependencies dependencies, Supplier<Arch> host, Log log) {
    this.spec = spec;
    this.dependencies = dependencies;
    this.host = host;
    this.log = log;
  }

  /** Fetches for one of the module's own variants. Fails if one that the build needs is missing. */
  public void fetch(Variant variant) {
    List<Link> tests = links(when -> when == null);
    List<Link> main = withoutTests(tests);
    dependencies.resolve(main, variant);
    dependencies.resolve(tests, variant);
    for (Link conditional : links(when -> when != null && !when.equals("false"))) {
      ifPublished(
          () ->
              dependencies.resolve(
                  Stream.concat(Stream.of(conditional), main.stream()).toList(), variant));
      ifPublished(() -> dependencies.resolve(List.of(conditional), variant));
    }
    fetchTools(variant.grade());
    if (!spec.sources().generators().isEmpty()) {
      fetchForTools(new Variant(variant.grade(), host.get()));
    }
  }

  /**
   * The module's library as its consumers' selection needs it: with links, but no files.
   *
   * @param forTools whether a generator would have the module build this variant on demand
   */
  public Library outline(Variant variant, boolean forTools) {
    if (forTools) {
      fetchForTools(variant);
    }
    return Library.empty(spec.coordinates(), spec.name(), variant)
        .withFeatures(new LibraryFeatures(spec.features(), List.of()))
        .withLinks(withoutTests(links(when -> when == null)));
  }

  /** Fetches the targets of the links with the mode {@code tool}. */
  private void fetchTools(Grade ofModule) {
    for (Link plain : dependencies.declared()) {
      List<DeclaredLink> declared =
          spec.linking().links().stream().filter(link -> link.isFor(plain.target())).toList();
      boolean mayBeLinked = declared.stream().anyMatch(link -> link.mode() != Mode.TOOL);
      for (DeclaredLink link : declared) {
        if (link.mode() == Mode.TOOL && !"false".equals(link.when())) {
          Variant variant =
              new Variant(Objects.requireNonNullElse(link.grade(), ofModule), host.get());
          Consumer<Boolean> fetch =
              isLinked ->
                  dependencies.resolveForTools(
                      List.of(ToolLink.of(link, plain, isLinked)), variant);
          if (link.when() == null && !mayBeLinked) {
            fetch.accept(false);
          } else {
            ifPublished(() -> fetch.accept(false));
            ifPublished(() -> fetch.accept(mayBeLinked));
          }
        }
      }
    }
  }

  private synchronized void fetchForTools(Variant variant) {
    if (fetchedForTools.add(variant)) {
      fetchTools(variant.grade());
      ifPublished(
          () -> dependencies.resolveForTools(withoutTests(links(when -> when == null)), variant));
      links(when -> true)
          .forEach(link -> ifPublished(() -> dependencies.resolveForTools(List.of(link), variant)));
    }
  }

  /**
   * A link for each dependency's {@code <link>} whose condition is accepted, or its default one.
   */
  private List<Link> links(Predicate<@Nullable String> acceptsCondition) {
    List<Link> links = new ArrayList<>();
    for (Link plain : dependencies.declared()) {
      List<DeclaredLink> declared =
          spec.linking().links().stream().filter(link -> link.isFor(plain.target())).toList();
      if (declared.isEmpty() && acceptsCondition.test(null)) {
        links.add(plain);
      }
      for (DeclaredLink link : declared) {
        if (link.mode() != Mode.TOOL && acceptsCondition.test(link.when())) {
          links.add(
              new Link(
                  plain.target(),
                  link.mode(),
                  link.kind(),
                  link.wholeArchive(),
                  link.isPrivate(),
                  link.duplicable(),
                  List.of(),
                  link.grade(),
                  plain.scope(),
                  List.of(),
                  link.compatible()));
        }
      }
    }
    return links;
  }

  private static List<Link> withoutTests(List<Link> links) {
    return links.stream().filter(link -> link.scope() != Scope.TEST).toList();
  }

  /**
   * A variant that does not exist is left for the build to report. A failed transfer is an error.
   */
  private void ifPublished(Runnable resolve) {
    try {
      resolve.run();
    } catch (LinkstageException e) {
      if (Stream.iterate(e.getCause(), Objects::nonNull, Throwable::getCause)
          .anyMatch(cause -> !(cause instanceof LinkstageException))) {
        throw e;
      }
      log.debug("Not fetched, and perhaps not needed: " + e.getMessage());
    }
  }
}
