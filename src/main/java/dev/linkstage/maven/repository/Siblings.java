package dev.linkstage.maven.repository;

import dev.linkstage.archive.Classifiers;
import dev.linkstage.archive.Gradeless;
import dev.linkstage.archive.LibraryJson;
import dev.linkstage.archive.Provider;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.ThisPlugin;
import java.io.File;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/**
 * Shares freshly built libraries between the modules of a reactor. Maven's resolver cannot do this,
 * because before {@code package} it returns the last installed artifact.
 *
 * <p>Each module may have its own class loader, so libraries are offered as text through a JDK
 * interface. Modules with the same loader, the usual case, share the objects without parsing.
 */
public final class Siblings {
  private static final String OFFER = "dev.linkstage.offer.1";
  private static final String OUTLINE = "dev.linkstage.outline.1";
  private static final String RECIPE_ONLY = "dev.linkstage.recipeOnly";
  private static final Set<String> LIBRARY_GOALS = Set.of("compile", "package", "stage", "install");

  private static final List<String> LIBRARY_PARAMETERS =
      List.of(
          "prebuilt",
          "external",
          "sources",
          "headers",
          "links",
          "programs",
          "generators",
          "groups");

  private Siblings() {}

  /**
   * Makes a module's libraries visible to later modules. A header-only library serves every
   * variant.
   *
   * @param buildMore builds another variant for a generator tool; called once per variant, by one
   *     thread at a time
   */
  public static void offer(
      MavenProject project,
      ModuleSpec spec,
      List<Library> built,
      Function<Variant, Library> buildMore) {
    project.setContextValue(
        OFFER, new Offer(List.copyOf(built), Gradeless.holds(spec, built), buildMore));
  }

  /** Notes that a module is published as its recipe alone, and so has no library in this run. */
  public static void offerNothing(MavenProject project) {
    project.setContextValue(RECIPE_ONLY, true);
  }

  /** The libraries that {@link #offer} will give, for modules that are built before their turn. */
  public static SiblingSource preview(
      ModuleSpec spec, List<Library> planned, Function<Variant, Library> buildMore) {
    Offer offer = new Offer(List.copyOf(planned), Gradeless.holds(spec, planned), buildMore);
    return (sibling, building) -> provider(coordinates(sibling), offer, building);
  }

  /** Lets later modules fetch through this one, which is not built. See {@link VariantFetcher}. */
  public static void offerOutline(MavenProject project, VariantFetcher fetcher) {
    BiFunction<String, String, String> textProtocol =
        (request, classifier) ->
            Classifiers.parse(classifier)
                .map(
                    variant ->
                        LibraryJson.write(
                                fetcher.outline(variant, request.equals("build")), Path::toString)
                            .toString())
                .orElse("");
    project.setContextValue(OUTLINE, textProtocol);
  }

  /** Like {@link #provider}, with outlines; empty if the module has offered none. */
  static Optional<Provider> outline(MavenProject project, boolean building) {
    return Optional.ofNullable(project.getContextValue(OUTLINE))
        .map(offer -> provider(coordinates(project), offer, building));
  }

  private static Coordinates coordinates(MavenProject project) {
    return new Coordinates(project.getGroupId(), project.getArtifactId(), project.getVersion());
  }

  /** Whether a module produces a native library, even if it has not been built yet. */
  public static boolean isNative(MavenProject project) {
    if (project.getContextValue(OFFER) != null || project.getPackaging().equals("native")) {
      return true;
    }
    return binds(project, LIBRARY_GOALS)
        && (Stream.of("c", "cpp", "c++", "include", "bin")
                .anyMatch(
                    folder -> new File(project.getBasedir(), "src/main/" + folder).isDirectory())
            || configuresFiles(project));
  }

  /** Whether a module's pom, or a parent's, binds one of these goals. */
  public static boolean binds(MavenProject project, Set<String> goals) {
    Plugin plugin = project.getPlugin(ThisPlugin.KEY);
    return plugin != null
        && plugin.getExecutions().stream()
            .flatMap(execution -> execution.getGoals().stream())
            .anyMatch(goals::contains);
  }

  /** The executions that run a goal in some phase, in the pom's order. */
  public static List<PluginExecution> executions(MavenProject project, String goal) {
    Plugin plugin = project.getPlugin(ThisPlugin.KEY);
    return plugin == null
        ? List.of()
        : plugin.getExecutions().stream()
            .filter(each -> each.getGoals().contains(goal) && !"none".equals(each.getPhase()))
            .toList();
  }

  /** Whether each execution in a module has just the plugin's own configuration. */
  public static boolean configuresGoalsAlike(MavenProject project) {
    Plugin plugin = project.getPlugin(ThisPlugin.KEY);
    if (plugin == null) {
      return false;
    }
    for (PluginExecution execution : plugin.getExecutions()) {
      if (!Objects.equals(execution.getConfiguration(), plugin.getConfiguration())) {
        return false;
      }
    }
    return true;
  }

  /** A bound goal is not enough: a parent may bind it for all children, including Java ones. */
  private static boolean configuresFiles(MavenProject project) {
    Plugin plugin = project.getPlugin(ThisPlugin.KEY);
    Stream<Object> configurations =
        Stream.concat(
            Stream.ofNullable(plugin.getConfiguration()),
            plugin.getExecutions().stream().map(PluginExecution::getConfiguration));
    return configurations.anyMatch(
            configuration ->
                configuration instanceof Xpp3Dom xml
                    && LIBRARY_PARAMETERS.stream().anyMatch(name -> xml.getChild(name) != null))
        || LIBRARY_PARAMETERS.stream()
            .anyMatch(name -> project.getProperties().containsKey("linkstage." + name));
  }

  /** A reactor module's libraries. With {@code building}, missing variants are built on demand. */
  static Provider provider(MavenProject project, boolean building) {

    Coordinates coordinates = coordinates(project);
    Object offer = project.getContextValue(OFFER);
    if (offer == null && project.getContextValue(RECIPE_ONLY) != null) {
      throw LinkstageException.of(
          "%s is in this reactor with recipeOnly, so this run does not build its library. Install it in a run of its own and leave it out of this one, or turn recipeOnly off.",
          coordinates);
    }
    if (offer == null) {
      throw LinkstageException.of(
          "%s is in this reactor, but this run has not built its library. %s",
          coordinates,
          project.getPackaging().equals("native")
              ? "Run a phase such as compile, and do not skip that module. If it is reached only through a library outside the reactor, depend on it directly too, so that Maven builds it first."
              : "Bind Linkstage's compile goal in "
                  + project.getFile()
                  + ", or run the phase install.");
    }
    return provider(coordinates, offer, building);
  }

  private static Provider provider(Coordinates coordinates, Object offer, boolean building) {
    @SuppressWarnings("unchecked") // The key includes the protocol version.
    BiFunction<String, String, String> textProtocol = (BiFunction<String, String, String>) offer;
    return new Provider() {
      @Override
      public Coordinates coordinates() {
        return coordinates;
      }

      @Override
      public Optional<Library> find(Variant variant) {
        if (offer instanceof Offer own) {
          return own.find(variant, building);
        }
        String text = textProtocol.apply(building ? "build" : "find", Classifiers.of(variant));
        return text.isEmpty()
            ? Optional.empty()
            : Optional.of(
                LibraryJson.read(Json.parse(text, "The output of " + coordinates), Path::of));
      }

      @Override
      public Collection<Variant> variants() {
        return textProtocol
            .apply("list", "")
            .lines()
            .flatMap(line -> Classifiers.parse(line).stream())
            .toList();
      }

      @Override
      public String remedy(Variant variant) {
        return "It is in this reactor: give both modules the same grades and archs, preferably in their parent pom.";
      }
    };
  }

  private static final class Offer implements BiFunction<String, String, String> {
    private final List<Library> built;
    private final boolean gradeless;
    private final Function<Variant, Library> buildMore;
    private final Map<Variant, Library> builtForTools = new HashMap<>();

    Offer(List<Library> built, boolean gradeless, Function<Variant, Library> buildMore) {
      this.built = built;
      this.gradeless = gradeless;
      this.buildMore = buildMore;
    }

    Optional<Library> find(Variant variant, boolean building) {
      for (Library library : built) {
        if (library.variant().equals(variant)) {
          return Optional.of(library);
        }
      }
      for (Library library : built) {
        if (library.servesEveryGrade() && library.variant().arch().equals(variant.arch())) {
          return Optional.of(library.withVariant(variant));
        }
      }
      if (gradeless) {
        return Optional.of(built.get(0).withVariant(variant));
      }
      if (!building) {
        // Ignore variants built for tools: under -T, their presence depends on timing.
        return Optional.empty();
      }
      synchronized (builtForTools) {
        return Optional.of(builtForTools.computeIfAbsent(variant, buildMore));
      }
    }

    /** Answers a {@code list}, {@code find} or {@code build} request from another class loader. */
    @Override
    public String apply(String request, String classifier) {
      if (request.equals("list")) {
        return built.stream()
            .map(library -> Classifiers.of(library.variant()))
            .collect(Collectors.joining("\n"));
      }
      return Classifiers.parse(classifier)
          .flatMap(variant -> find(variant, request.equals("build")))
          .map(library -> LibraryJson.write(library, Path::toString).toString())
          .orElse("");
    }
  }
}
