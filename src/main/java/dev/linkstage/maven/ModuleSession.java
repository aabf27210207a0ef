package dev.linkstage.maven;

import dev.linkstage.abi.ChosenVersions;
import dev.linkstage.abi.InterfaceReader;
import dev.linkstage.anchor.Anchors;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.engine.EngineOptions;
import dev.linkstage.execute.BuildRequest;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.external.ExternalBuild;
import dev.linkstage.jni.JniJars;
import dev.linkstage.jni.JniLibrary;
import dev.linkstage.jni.NativeSources;
import dev.linkstage.lock.LockCheck;
import dev.linkstage.maven.ahead.Turn;
import dev.linkstage.maven.repository.MavenDependencies;
import dev.linkstage.maven.repository.OwnRecipe;
import dev.linkstage.maven.repository.Releases;
import dev.linkstage.maven.repository.SiblingSource;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.model.Built;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.TestProgram;
import dev.linkstage.prebuilt.Workspaces;
import dev.linkstage.recipe.RecipeMaker;
import dev.linkstage.recipe.SourceBuilds;
import dev.linkstage.recipe.SourceConsumer;
import dev.linkstage.recipe.TrialBuild;
import dev.linkstage.release.PublicFiles;
import dev.linkstage.resolve.FeatureManifests;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import dev.linkstage.toolchain.Toolchain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.jspecify.annotations.Nullable;

/** One module in one Maven run. Lets the module's goals share build results and completed steps. */
public final class ModuleSession {
  /** The request of the goal {@code compile}, and copies of the properties at that time. */
  private record Parsed(ModuleRequest request, List<Map<?, ?>> properties) {}

  /** State shared by the module's goals. */
  private static final class State {
    final Set<String> done = new HashSet<>();
    @Nullable Parsed parsed;
    @Nullable NativeBuild build;
    @Nullable List<Built> built;
    @Nullable List<TestProgram> tests;
  }

  /** Unique per class loader, because the site plugin loads this class a second time. */
  private static final String STATE = ReactorData.ownKey("state");

  /** Set in the session once any module has been built. */
  static final String HAS_BUILT = "linkstage.hasBuilt";

  private static final String SOURCES = "linkstage.sourceFiles";
  private static final String VARIANTS = "linkstage.variants";

  private final Supplier<ModuleRequest> parseParameters;
  private final MavenSession session;
  private final MavenProject project;
  private final Supplier<RepositorySystem> repositorySystem;
  private final boolean ignoresLock;
  private @Nullable ModuleRequest request;
  private @Nullable Anchors anchors;
  private SiblingSource siblingSource = SiblingSource.BUILT;

  ModuleSession(
      Supplier<ModuleRequest> parseParameters,
      MavenSession session,
      MavenProject project,
      Supplier<RepositorySystem> repositorySystem,
      boolean ignoresLock) {
    this.parseParameters = parseParameters;
    this.session = session;
    this.project = project;
    this.repositorySystem = repositorySystem;
    this.ignoresLock = ignoresLock;
  }

  public ModuleSpec spec() {
    return request().spec();
  }

  public Anchors anchors() {
    if (anchors == null) {
      anchors = request().anchors().get();
    }
    return anchors;
  }

  public Path prefix() {
    return request().prefix();
  }

  public Toolchain toolchain(Variant variant) {
    return moduleBuild().toolchain(variant);
  }

  public EngineOptions engineOptions() {
    return request().options();
  }

  public Log log() {
    return request().options().log();
  }

  public MavenProject project() {
    return project;
  }

  public MavenSession session() {
    return session;
  }

  public RepositorySystem repositorySystem() {
    return repositorySystem.get();
  }

  /** The module's library in each variant, built now if no goal has built it yet. */
  public List<Built> built() {
    rejectPartialBuild();
    List<Built> built = state().built;
    return built == null ? compile() : built;
  }

  /** Rebuilds the module from another spec. Later goals see the result of this build. */
  JniLibrary.Compiled build(ModuleSpec other) {
    restart();
    NativeBuild build = newBuild(other);
    state().build = build;
    return new JniLibrary.Compiled(
        build, compile(), () -> NativeSources.of(other, anchors(), build));
  }

  /** Builds a further library of the module, which later goals do not see. */
  JniLibrary.Compiled buildApart(ModuleSpec other) {
    NativeBuild build = newBuild(other);
    List<Built> built = new PublicFiles(spec(), anchors(), log()).licenses(build.compile());
    ReplacedDownloads.checkDependencies(anchors(), built);
    return new JniLibrary.Compiled(build, built, () -> NativeSources.of(other, anchors(), build));
  }

  /** The reactor's modules that have built a library. */
  @SuppressWarnings("unchecked") // Only compile() stores a value under the key.
  List<JniJars.Sibling> siblings() {
    return session.getProjects().stream()
        .filter(other -> other.getContextValue(SOURCES) != null)
        .map(
            other ->
                new JniJars.Sibling(
                    new Coordinates(other.getGroupId(), other.getArtifactId(), other.getVersion()),
                    other.getBasedir().toPath().toAbsolutePath().normalize(),
                    (Supplier<List<Path>>) other.getContextValue(SOURCES)))
        .toList();
  }

  /** Whether a goal of this Maven run has built the module. */
  boolean isBuilt() {
    return state().built != null;
  }

  boolean binds(String goal) {
    return Siblings.binds(project, Set.of(goal));
  }

  /** All source files of the library and programs, regardless of {@code when} conditions. */
  public List<Path> sourceFiles() {
    return moduleBuild().sourceFiles();
  }

  /** Runs a step at most once per build of the module. */
  public void once(String step, Runnable work) {
    if (!state().done.contains(step)) {
      work.run();
      state().done.add(step);
    }
  }

  /** Clears the state of earlier goals, for when the lifecycle runs again. */
  void restart() {
    project.setContextValue(STATE, new State());
  }

  /** Spares later goals from parsing the same parameters, if no execution has any of its own. */
  void shareRequest() {
    if (Siblings.configuresGoalsAlike(project)) {
      state().parsed =
          new Parsed(request(), properties().stream().<Map<?, ?>>map(Map::copyOf).toList());
    }
  }

  /** Builds the module before its turn. Runs beside Maven, and so leaves the project as it is. */
  void compileAhead(ModuleRequest parsed, boolean withTests, Turn turn) {
    request = parsed;
    ModuleSpec spec = spec();
    siblingSource =
        turn.siblings(
            spec.isBuiltElsewhere() || !spec.checks().isEmpty() || !spec.templates().isEmpty());
    NativeBuild build = newBuild(spec);
    share(build, turn);
    if (withTests) {
      build.compileTests();
    }
  }

  private List<Built> share(NativeBuild build, Turn turn) {
    return turn.share(build, spec(), new PublicFiles(spec(), anchors(), Log.NONE)::licenses);
  }

  List<Built> compile() {
    return compile(null);
  }

  /** With a {@code turn}, later modules may start before this one is built. */
  List<Built> compile(@Nullable Turn turn) {
    ReplacedDownloads.checkSpelling(
        session,
        spec(),
        (module, sought) ->
            new MavenDependencies(session, module, repositorySystem(), null, log())
                .artifactIds(sought));
    NativeBuild build = moduleBuild();
    List<Built> built =
        new PublicFiles(spec(), anchors(), log())
            .licenses(turn == null ? build.compile() : share(build, turn));
    List<Library> libraries = built.stream().map(Built::library).toList();
    if (!spec().prebuilt().isEmpty()) {
      boolean gradesWereNamed =
          !spec().grades().equals(List.of(Grade.RELEASE))
              || LinkstageMojo.property(session, project, "linkstage.grades") != null;
      Workspaces.warnOfMissing(spec(), gradesWereNamed, libraries, log());
    }
    ReplacedDownloads.checkDependencies(anchors(), built);
    checkKeepsVariants(libraries.stream().map(Library::variant).map(Variant::toString).toList());
    state().built = built;
    session.getRepositorySession().getData().set(HAS_BUILT, true);
    if (Siblings.isNative(project)
        || (!binds("jni") && libraries.stream().anyMatch(library -> !library.files().isEmpty()))) {
      Siblings.offer(project, spec(), libraries, build::compileForTools);
      FeatureBuilds.offerBuilds(this);
      Supplier<List<Path>> sources = () -> NativeSources.of(spec(), anchors(), build);
      project.setContextValue(SOURCES, sources);
    }
    return built;
  }

  List<TestProgram> tests() {
    built();
    State state = state();
    if (state.tests == null) {
      state.tests = moduleBuild().compileTests();
    }
    return state.tests;
  }

  @Nullable String only() {
    return request().only();
  }

  NativeBuild moduleBuild() {
    State state = state();
    if (state.build == null) {
      state.build = newBuild(spec());
    }
    return state.build;
  }

  /** Fails if an earlier execution's variants would be lost: only the last build is kept. */
  private void checkKeepsVariants(List<String> variants) {
    if (project.getContextValue(VARIANTS) instanceof List<?> earlier
        && !variants.containsAll(earlier)) {
      throw LinkstageException.of(
          "One execution built %s for %s and another for %s, but only the last would be kept. Use one execution, with all of them in <grades> and <archs>.",
          project.getArtifactId(), Text.list(earlier), Text.list(variants));
    }
    project.setContextValue(VARIANTS, variants);
  }

  private void rejectPartialBuild() {
    if (only() != null) {
      throw new LinkstageException(
          "only: a partly built module cannot be tested, packed or installed. Use linkstage.only with 'mvn compile', or drop it.");
    }
  }

  /** The module's external build; null if it has none. */
  @Nullable ExternalBuild external() {
    built();
    return moduleBuild().external();
  }

  MavenDependencies dependencies() {
    return dependencies(spec());
  }

  MavenDependencies dependencies(ModuleSpec spec) {
    return new MavenDependencies(
            session, project, repositorySystem(), request().fallbackGrade(), log())
        .withSources(request().fromSource(), () -> new SourceBuilds(consumer()))
        .withFeatures(FeatureManifests.of(spec))
        .withVersions(
            () ->
                new ChosenVersions(
                    interfaceReader(List.of()),
                    new Releases(session, project, repositorySystem())::download))
        .withSiblings(siblingSource)
        .withLock(lock().orElse(null));
  }

  InterfaceReader interfaceReader(List<String> defines) {
    BuildRequest build = buildRequest(spec());
    return new InterfaceReader(
        spec(), build.toolchains(Inputs.MACHINE), build.cache(), defines, log());
  }

  private Optional<LockCheck> lock() {
    return ignoresLock ? Optional.empty() : LockCheck.of(spec(), log());
  }

  /** Whether a module of this project makes a download, which is then not locked. */
  boolean isOwnArtifact(DownloadSpec download) {
    String[] parts = Objects.toString(download.artifact(), "::").split(":", -1);
    return MavenDependencies.isOwnModule(session, new Coordinates(parts[0], parts[1], parts[2]));
  }

  private SourceConsumer consumer() {
    return new SourceConsumer(
        spec(),
        this::anchors,
        request().cache(),
        request().transport(),
        engineOptions(),
        ReactorData.get(
            session,
            ReactorData.ownKey("sourceBuilds"),
            SourceConsumer.Shared.class,
            SourceConsumer.Shared::new));
  }

  /** Fails if consumers could not build the same library from the sources jar. */
  void checkSources(Path jar, SourcesArchive.Content content) {
    new TrialBuild(consumer(), buildRequest(spec()))
        .check(new OwnRecipe(spec().coordinates(), jar, dependencies()), content, built().get(0));
  }

  /** What the sources jar holds. */
  SourcesArchive.Content publishedSources() {
    return RecipeMaker.make(
        new RecipeMaker.Publisher(
            spec(), anchors(), moduleBuild(), built(), dependencies().needed(), checkout()),
        log());
  }

  BuildRequest buildRequest(ModuleSpec spec) {
    return new BuildRequest(
        spec,
        anchors(),
        anchors(),
        dependencies(),
        request().fileKinds(),
        checkout(),
        request().cache(),
        request().options());
  }

  private NativeBuild newBuild(ModuleSpec spec) {
    if (!spec.downloads().isEmpty()) {
      lock()
          .ifPresent(
              lock ->
                  spec.downloads().stream()
                      .filter(download -> !isOwnArtifact(download))
                      .forEach(download -> lock.require(download, anchors())));
    }
    return new NativeBuild(buildRequest(spec), Inputs.MACHINE);
  }

  /**
   * The checkout root: the outermost ancestor folder with a pom. Commands use relative paths inside
   * it, so they are identical in every checkout. Searching folders instead of the reactor gives the
   * same root under {@code -pl} and from any working directory.
   */
  private Path checkout() {
    Path top = spec().baseDirectory();
    for (Path ancestor = top.getParent(); ancestor != null; ancestor = ancestor.getParent()) {
      if (Files.exists(ancestor.resolve("pom.xml"))) {
        top = ancestor;
      }
    }
    return top;
  }

  /** Lazy, so that goals with nothing to do skip parameter parsing. */
  private ModuleRequest request() {
    if (request == null) {
      Parsed parsed = state().parsed;
      request =
          parsed != null && parsed.properties().equals(properties())
              ? parsed.request()
              : parseParameters.get();
    }
    return request;
  }

  /** The properties that another plugin may change between two goals. */
  private List<Properties> properties() {
    return List.of(project.getProperties(), session.getUserProperties());
  }

  private State state() {
    if (project.getContextValue(STATE) == null) {
      restart();
    }
    return (State) project.getContextValue(STATE);
  }
}
