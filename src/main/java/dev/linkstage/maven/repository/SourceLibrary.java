package dev.linkstage.maven.repository;

import dev.linkstage.archive.Provider;
import dev.linkstage.lock.LockCheck;
import dev.linkstage.lock.LockedInput;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Features;
import dev.linkstage.model.Library;
import dev.linkstage.model.Origin;
import dev.linkstage.model.Variant;
import dev.linkstage.recipe.Catalog;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.recipe.PublishedRecipe;
import dev.linkstage.recipe.Recipe;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Threads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A library in a repository whose variants the consumer may build from its recipe. */
final class SourceLibrary implements Provider, PublishedRecipe {
  private final RepositoryLibrary published;
  private final MavenDependencies owner;
  private final Map<Variant, Library> built = new ConcurrentHashMap<>();
  private final Set<Variant> rejected = ConcurrentHashMap.newKeySet();
  private final Map<Variant, LinkstageException> failed = new ConcurrentHashMap<>();

  SourceLibrary(RepositoryLibrary published, MavenDependencies owner) {
    this.published = published;
    this.owner = owner;
  }

  @Override
  public Optional<Library> find(Variant variant) {
    if (!isBuildable(variant)) {
      return published.find(variant);
    }
    return ready(variant).or(() -> Optional.of(build(variant)));
  }

  /** Builds at once those of the variants that {@link #find} would build one after another. */
  static void buildTogether(Map<SourceLibrary, Variant> wanted) {
    List<Runnable> builds = new ArrayList<>();
    wanted.forEach(
        (source, variant) -> {
          if (source.failed.containsKey(variant)) {
            throw source.failed.get(variant);
          }
          if (source.isBuildable(variant)
              && !source.built.containsKey(variant)
              && source.ready(variant).isEmpty()) {
            builds.add(() -> source.build(variant));
          }
        });
    if (builds.size() > 1) {
      Threads.runAll("linkstage-source", builds);
    }
  }

  private boolean isBuildable(Variant variant) {
    return fromSource() != FromSource.NEVER && !variant.grade().isMercury();
  }

  /** The published variant, if it serves. */
  private Optional<Library> ready(Variant variant) {
    Features chosen = owner.featuresOf(coordinates());
    if (!features().features().on().equals(chosen.on())) {
      return Optional.empty();
    }
    Optional<Library> ready =
        fromSource() == FromSource.MISSING && !rejected.contains(variant)
            ? published.find(variant, true)
            : published.main().gradeless(variant);
    return ready.filter(library -> library.features().on(chosen).equals(chosen.on()));
  }

  FromSource fromSource() {
    return Catalog.fromSource(coordinates(), owner.fromSource());
  }

  /**
   * Builds this variant from now on, though it is published. Returns false if that was already so.
   */
  boolean rejectPublished(Variant variant) {
    return rejected.add(variant);
  }

  /** A module resolves its links several times, and must not repeat a build that has failed. */
  private Library build(Variant variant) {
    LinkstageException failure = failed.get(variant);
    if (failure != null) {
      throw failure;
    }
    Library library = built.get(variant);
    if (library == null) {
      try {
        library =
            owner.isBuilding()
                ? owner.builds().get(this, variant)
                : owner
                    .builds()
                    .fetch(
                        this,
                        variant,
                        recipe -> {
                          VariantFetcher fetcher =
                              new VariantFetcher(
                                  recipe.spec(), recipe.dependencies(), recipe.host(), Log.NONE);
                          fetcher.fetch(variant);
                          return fetcher.outline(variant, false);
                        });
        checkDownloads(library);
      } catch (LinkstageException e) {
        // Another library's failure may have interrupted this build.
        if (!Thread.currentThread().isInterrupted()) {
          failed.put(variant, e);
        }
        throw e;
      }
      built.put(variant, library);
    }
    return library;
  }

  private void checkDownloads(Library library) {
    LockCheck lock = owner.lockFor(coordinates());
    if (lock == null) {
      return;
    }
    for (Origin.Source source : library.origin().sources()) {
      LockedInput input = LockedInput.download(coordinates(), source.anchor());
      String sha256 = source.sha256();
      if (sha256 == null) {
        throw lock.replaced(input);
      }
      lock.require(input, sha256, "The recipe");
    }
  }

  @Override
  public Coordinates coordinates() {
    return published.coordinates();
  }

  @Override
  public Collection<Variant> variants() {
    return published.variants();
  }

  @Override
  public String remedy(Variant variant) {
    return published.remedy(variant);
  }

  @Override
  public boolean hasRecipe() {
    return true;
  }

  @Override
  public FeatureManifest features() {
    return published.features();
  }

  @Override
  public List<String> chosenFeatures() {
    return owner.featuresOf(coordinates()).on();
  }

  @Override
  public String digest() {
    return published.main().recipe().orElseThrow();
  }

  @Override
  public Path jar() {
    return published.sources();
  }

  @Override
  public Dependencies dependencies(List<Recipe.Needed> needed) {
    return owner.ofRecipe(coordinates(), needed);
  }

  @Override
  public String route() {
    return owner.route(coordinates());
  }
}
