package dev.linkstage.execute;

import dev.linkstage.debug.DebuggerFiles;
import dev.linkstage.engine.Action;
import dev.linkstage.engine.Engine;
import dev.linkstage.engine.Gate;
import dev.linkstage.engine.Graph;
import dev.linkstage.engine.Summary;
import dev.linkstage.external.ExternalBuild;
import dev.linkstage.install.DependencyPrefix;
import dev.linkstage.install.PrefixLibraries;
import dev.linkstage.link.CompiledFeatures;
import dev.linkstage.link.CompiledVersions;
import dev.linkstage.metadata.MetadataFiles;
import dev.linkstage.model.Built;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Grades;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.CheckResults;
import dev.linkstage.plan.LibrarySource;
import dev.linkstage.plan.ModuleFiles;
import dev.linkstage.plan.ModulePlan;
import dev.linkstage.plan.PlanRequest;
import dev.linkstage.plan.Planner;
import dev.linkstage.plan.ProbeTarget;
import dev.linkstage.plan.Resolution;
import dev.linkstage.plan.Supported;
import dev.linkstage.plan.TestProgram;
import dev.linkstage.plan.VariantPlan;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.plan.source.SourceTree;
import dev.linkstage.prebuilt.Workspaces;
import dev.linkstage.resolve.CheckAnswers;
import dev.linkstage.resolve.Resolver;
import dev.linkstage.resolve.Wanted;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.LockFile;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import dev.linkstage.support.Threads;
import dev.linkstage.toolchain.Coverage;
import dev.linkstage.toolchain.Toolchain;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline that builds a module, for Maven's goals and for a dependency's sources alike. All
 * grades and architectures go into one graph. Start reading at {@link #run}.
 */
public final class NativeBuild {
  /** What a build says if it has run no step. */
  public static final String UP_TO_DATE = "Up to date";

  private static final String MAIN = "main";
  private static final String TESTS = "tests";

  private record Executed(ModulePlan plan, Map<Variant, CheckResults> answers, Summary summary) {}

  private final BuildRequest asked;
  private final PlanRequest request;
  private final ModuleSpec spec;
  private final Inputs machine;
  private final RecordingInputs inputs;
  private final Log log;
  private final MessageLog messages;
  private final ModuleFiles files;
  private final CheckRuns checks;
  private final BuildSummary summary;
  private @Nullable LibrarySource source;
  private @Nullable ExternalBuild external;
  private PlanCache.@Nullable Sources sources;

  public NativeBuild(BuildRequest asked, Inputs machine) {
    this.asked = asked;
    this.machine = machine;
    spec = asked.spec().withDefinesOfFeatures();
    log = asked.options().log();
    inputs = new RecordingInputs(machine);
    request =
        new PlanRequest(
            spec,
            asked.anchors().using(inputs),
            asked.dependencies(),
            new PrefixLibraries(),
            asked.toolchains(inputs));
    messages = new MessageLog(log);
    files = new ModuleFiles(spec, request.anchors(), inputs, messages);
    checks = new CheckRuns(asked.cache(), inputs, log);
    summary = new BuildSummary(spec, log);
  }

  /** Checks, resolves, plans and executes, for the libraries that {@link #fetch} gave. */
  private Executed run(
      Engine engine,
      List<Library> libraries,
      Wanted wanted,
      Function<ModulePlan, Summary> execute) {
    return run(engine, inputs.with(engine::memo), libraries, wanted, execute);
  }

  private Executed run(
      Engine engine,
      Inputs reads,
      List<Library> libraries,
      Wanted wanted,
      Function<ModulePlan, Summary> execute) {
    Resolver resolver = new Resolver(request, files, reads, checks.using(engine), messages);

    Map<Variant, CheckResults> answers = resolver.check(libraries, wanted.purpose());
    Resolution resolution = resolver.resolve(source(), libraries, answers, wanted);
    ModulePlan plan = new Planner(request, files, reads, messages).plan(resolution, wanted.only());
    return new Executed(plan, answers, execute.apply(plan));
  }

  /**
   * Finds the module's sources, which fetches the downloads that hold them. Returns the library in
   * each variant before planning: empty, or with the files that another tool built.
   */
  private List<Library> fetch() {
    if (source() instanceof LibrarySource.Prebuilt prebuilt) {
      return prebuilt.libraries();
    }
    if (source() instanceof LibrarySource.External built) {
      return built.libraries();
    }
    SourceTree tree = files.tree();
    for (Grade grade : spec.grades()) {
      if (grade.isMercury() && !tree.allLibrarySources().isEmpty()) {
        throw LinkstageException.of(
            "grades: %s is a Mercury grade, which is for <prebuilt> files, and this module has C or C++ sources. Choose from: %s.",
            grade, Text.list(Grades.builtIn()));
      }
    }
    return request.variants().stream().map(this::empty).toList();
  }

  /** The first call runs an external tool, or reads the prebuilt workspaces. */
  private LibrarySource source() {
    if (source == null) {
      if (spec.supports() != null) {
        request.variants().forEach(this::requireSupport);
      }
      if (spec.external() != null) {
        external = ExternalBuild.run(request, inputs, asked.options(), new DependencyPrefix());
        source = new LibrarySource.External(external.libraries());
      } else if (!spec.prebuilt().isEmpty()) {
        source =
            new LibrarySource.Prebuilt(
                Workspaces.scan(
                    spec, request.anchors(), request.toolchains()::hostArch, asked.fileKinds()));
      } else {
        source = new LibrarySource.Own();
      }
    }
    return source;
  }

  private void requireSupport(Variant variant) {
    Supported.require(spec, variant, request::toolchains, log);
  }

  /** The module's external project, once the module is built; null if it has none. */
  public @Nullable ExternalBuild external() {
    return external;
  }

  /** Builds the library and the programs in every variant. */
  public List<Built> compile() {
    return compile(Overlap.NONE);
  }

  /** The same, while siblings are being built. */
  public List<Built> compile(Overlap overlap) {
    return update(false, overlap).built();
  }

  /** Builds the test programs, and anything else that is stale. */
  public List<TestProgram> compileTests() {
    return sources().hasTests() ? update(true, Overlap.NONE).tests() : List.of();
  }

  /** Builds one more variant, which a generator in another module needs for the build machine. */
  public Library compileForTools(Variant variant) {
    requireSupport(variant);
    if (source() instanceof LibrarySource.External) {
      return new NativeBuild(asked.forTools(variant), machine).compile().get(0).library();
    }
    if (source() instanceof LibrarySource.Prebuilt) {
      throw LinkstageException.of(
          "%s is prebuilt, and has no workspace for %s, which a generator needs. Add one.",
          spec.coordinates(), variant);
    }
    return withEngine(
        engine -> {
          Executed done =
              run(engine, List.of(empty(variant)), Wanted.TOOLS, plan -> execute(plan, engine));
          List<Built> built = finish(done.plan(), engine);
          summary.report(built, done.summary());
          return built.get(0).library();
        });
  }

  /** Builds one source, tool, program or test, and returns whether the module has it. */
  public boolean compileOnly(String only) {
    return withEngine(
        engine -> {
          Executed done =
              run(
                  engine,
                  fetch(),
                  Wanted.only(only, files.tree()),
                  plan -> plan.targets().isEmpty() ? new Summary(0, 0) : execute(plan, engine));
          summary.report(List.of(), done.summary());
          return !done.plan().targets().isEmpty();
        });
  }

  /**
   * Builds what the probes of the first grade need, and then lets {@code work} run them. Nothing is
   * linked, since the library still lacks the glue that the probes lead to.
   */
  public void probe(BiConsumer<List<ProbeTarget>, Engine> work) {
    withEngine(
        engine -> {
          Grade first = spec.grades().get(0);
          List<ProbeTarget> targets = new ArrayList<>();
          Executed done =
              run(
                  engine,
                  fetch().stream()
                      .filter(library -> library.variant().grade().equals(first))
                      .toList(),
                  Wanted.all(false),
                  plan -> {
                    plan.variants().forEach(variant -> targets.add(variant.probes().get()));
                    List<Path> needed =
                        targets.stream()
                            .flatMap(target -> target.prerequisites().stream())
                            .toList();
                    return needed.isEmpty() ? new Summary(0, 0) : engine.run(plan.graph(), needed);
                  });
          work.accept(targets, engine);
          return done;
        });
  }

  public Toolchain toolchain(Variant variant) {
    return request.toolchains().forVariant(variant);
  }

  /** The names that {@link #compileOnly} accepts. */
  public List<String> onlyChoices() {
    SourceTree tree = files.tree();
    return Stream.concat(
            tree.executableNames().stream(),
            tree.allLibrarySources().stream()
                .map(source -> FileTrees.relative(spec.baseDirectory(), source)))
        .toList();
  }

  /** All source files of the library and programs, regardless of {@code when} conditions. */
  public List<Path> sourceFiles() {
    return files.sourceFiles();
  }

  /** The files that some steps of the built library and programs read, as the engine knows them. */
  public Set<Path> filesRead(Predicate<Action> steps) {
    return withEngine(
        engine -> {
          // Nothing is stale, but only a run adds the deferred actions.
          Graph graph =
              run(engine, fetch(), Wanted.all(false), plan -> execute(plan, engine)).plan().graph();
          Set<Path> read = new TreeSet<>();
          for (Action action : graph.actions()) {
            if (steps.test(action)) {
              read.addAll(action.inputs());
              read.addAll(engine.reads(action.outputs().get(0)));
            }
          }
          return read;
        });
  }

  /** A stamp that changes with any of the {@link #sourceFiles}. Cheap with a cached plan. */
  public String sourceStamp() {
    return sources().stamp() + " " + inputs.stamp(files.unlistedFiles(sources().otherFolders()));
  }

  /** Brings all variants up to date, with or without the tests. */
  private PlanCache.Result update(boolean withTests, Overlap overlap) {
    return withEngine(
        engine -> {
          PlanCache cache = new PlanCache(request, source(), withTests, log);
          Resolver silent =
              new Resolver(request, files, inputs.with(engine::memo), CheckAnswers.NONE, Log.NONE);
          PlanCache.Result result = cache.recall(silent).orElse(null);
          if (result != null && !overlap.unfinished().get().isEmpty()) {
            // The headers are up to date, but a sibling may yet replace a file that is linked.
            overlap.headersReady().accept(result::built);
            Threads.await(overlap.siblingsBuilt());
            result = cache.recall(silent).orElse(null);
          }
          if (result == null) {
            result = planAndRun(engine, withTests, cache, overlap);
          } else {
            log.debug("Nothing that the last plan depends on has changed");
            result.messages().forEach(message -> messages.write(message.level(), message.text()));
            mergeCompileCommands();
            checks.debugLast(spec, withTests ? List.of() : result.built());
          }
          sources = result.sources();
          summary.report(withTests ? List.of() : result.built(), result.summary());
          return result;
        });
  }

  private PlanCache.Result planAndRun(
      Engine engine, boolean withTests, PlanCache cache, Overlap overlap) {
    PromisedBinaries promised = new PromisedBinaries(engine::memo, overlap);
    Executed done =
        run(
            engine,
            inputs.with(promised),
            fetch(),
            Wanted.all(withTests),
            plan -> {
              try {
                Gate gate =
                    SiblingGate.of(plan, spec.baseDirectory(), overlap, () -> planned(plan));
                Summary ran = engine.run(plan.graph(), plan.targets(), gate);
                Threads.await(overlap.siblingsBuilt());
                return ran;
              } finally {
                // Also after a failure, which is when an editor needs the compile commands most.
                writeCompileCommands(plan, withTests);
              }
            });
    if (!promised.wereAsAssumed()) {
      inputs.markUncacheable();
    }
    ModulePlan plan = done.plan();
    List<Built> built = finish(plan, engine);
    engine.recordIn(inputs, plan.graph());
    PlanCache.Result result =
        new PlanCache.Result(
            built,
            plan.variants().stream().flatMap(variant -> variant.tests().stream()).toList(),
            scanSources(),
            done.summary(),
            messages.shown());
    cache.keep(plan, result, done.answers(), inputs);
    return result;
  }

  /** What {@link #finish} will return, if the headers exist and there are no C++ modules. */
  private List<Built> planned(ModulePlan plan) {
    List<Built> built = new ArrayList<>();
    for (VariantPlan variant : plan.variants()) {
      ResolvedLinks links = variant.links().get(0);
      Library library =
          CompiledVersions.record(
              variant.library(), links.links(), links.libraries(), Inputs.MACHINE);
      library = CompiledFeatures.record(library, spec.features(), links.links(), links.libraries());
      built.add(new Built(library, links.libraries()));
    }
    return built;
  }

  /** Completes each library after its graph has run, and writes its metadata for the reactor. */
  private List<Built> finish(ModulePlan plan, Engine engine) {
    List<Built> built = new ArrayList<>();
    for (VariantPlan variant : plan.variants()) {
      ResolvedLinks links = variant.links().get(0);
      Library library =
          CompiledVersions.record(
              variant.modules().addTo(variant.library(), engine::reads),
              links.links(),
              links.libraries(),
              inputs);
      library = CompiledFeatures.record(library, spec.features(), links.links(), links.libraries());
      MetadataFiles.beside(library).forEach(inputs::write);
      if (library.variant().grade().has("cov")) {
        Coverage.removeStale(variant.objectFolder());
      }
      built.add(new Built(library, links.libraries()));
    }
    return built;
  }

  private void writeCompileCommands(ModulePlan plan, boolean withTests) {
    Set<Path> testSources = new HashSet<>();
    files.tree().tests().forEach(test -> testSources.addAll(test.sources()));
    String section = withTests ? TESTS : MAIN;
    CompileDatabase.writeSection(
        spec,
        section,
        plan.graph().actions(),
        source -> !withTests || testSources.contains(source));
    inputs.wrote(CompileDatabase.section(spec, section));
    DebuggerFiles.write(request, plan, section, inputs);
    mergeCompileCommands();
  }

  private void mergeCompileCommands() {
    CompileDatabase.merge(
        List.of(
            CompileDatabase.section(spec, MAIN),
            CompileDatabase.section(spec, TESTS),
            ExternalBuild.compileCommands(spec)),
        spec.buildDirectory().resolve(CompileDatabase.FILE),
        log);
  }

  private PlanCache.Sources sources() {
    if (sources == null) {
      sources = scanSources();
    }
    return sources;
  }

  private PlanCache.Sources scanSources() {
    SourceTree tree = files.tree();
    return new PlanCache.Sources(
        inputs.stamp(new TreeSet<>(tree.listedFiles(spec, files.globs()))),
        tree.otherFolders(),
        !tree.tests().isEmpty());
  }

  private static Summary execute(ModulePlan plan, Engine engine) {
    return engine.run(plan.graph(), plan.targets());
  }

  private Library empty(Variant variant) {
    return Library.empty(spec.coordinates(), spec.name(), variant);
  }

  private <T> T withEngine(Function<Engine, T> work) {
    return LockFile.exclusive(
        spec.stateDirectory().resolve("lock"),
        log,
        () -> {
          try (Engine engine =
              Engine.open(spec.stateDirectory(), spec.baseDirectory(), asked.options())
                  .sharing(asked.cache().results(), asked.checkout())) {
            return work.apply(engine);
          }
        });
  }
}
