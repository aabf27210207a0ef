package dev.linkstage.external;

import dev.linkstage.engine.EngineOptions;
import dev.linkstage.external.installed.BuildContext;
import dev.linkstage.external.installed.InstalledProject;
import dev.linkstage.external.installed.InstalledTree;
import dev.linkstage.external.tool.BuildTool;
import dev.linkstage.external.tool.ProjectTest;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.external.tool.StepSandbox;
import dev.linkstage.external.tool.ToolSteps;
import dev.linkstage.model.Library;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.state.ContentStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.LockFile;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.Checksum;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Builds one variant of an external project, and starts its tool only if something has changed. */
final class ProjectBuild {
  /** The variables that tools read and that {@link Setup} does not replace. */
  private static final String VARIABLES = "PKG_CONFIG.*|CMAKE_.*|CONFIG_SITE";

  /**
   * @param digests of the files of each role that variants may share
   * @param run differs after each run of the tool
   * @param filesRead the files outside the project that its compilers read
   * @param stored null if the project's build folder is that of this result
   */
  record Outcome(
      Library library,
      Map<Role, String> digests,
      List<String> warnings,
      String run,
      List<Path> filesRead,
      @Nullable StoredTests stored) {
    Outcome as(String otherRun, @Nullable StoredTests tests) {
      return new Outcome(library, digests, warnings, otherRun, filesRead, tests);
    }
  }

  /** What a result from the cache knows of the project's tests, without its build folder. */
  record StoredTests(List<String> names, boolean none) {}

  private final ModuleSpec spec;
  private final SetupReader reader;
  private final ResolvedLinks links;
  private final Setup setup;
  private final ToolSteps steps;
  private final BuildTool tool;
  private final Log log;
  private final String subject;
  private final String settings;

  /** The settings without what only this machine can compare. */
  private final List<?> told;

  private @Nullable StoredTests stored;
  private @Nullable PrefixWriter lastWriter;

  ProjectBuild(SetupReader reader, ResolvedLinks links, EngineOptions options) {
    this.reader = reader;
    this.links = links;
    spec = reader.request().spec();
    log = options.log();
    setup = reader.read();
    subject = spec.name() + " (" + setup.variant() + ")";
    StepSandbox sandbox =
        new StepSandbox(
            Inputs.MACHINE,
            setup.work(),
            () -> new ToolCaches(Inputs.MACHINE, setup, reader.toolchain().isZig()).folders(),
            () -> setup + " " + spec.tools() + reader.ownFolders(),
            log);
    steps = new ToolSteps(subject, setup, sandbox, reader.project().root(), options.jobs(), log);
    tool = BuildTool.of(external().tool(), setup, steps);
    // A new PATH matters only if it leads to other programs.
    Map<String, String> environment = new TreeMap<>(setup.environment());
    environment.remove("PATH");
    told =
        List.of(
            external().tool(),
            setup.withEnvironment(environment),
            reader.project(),
            reader.programs(),
            Inputs.MACHINE.variables(VARIABLES));
    settings =
        RecordCodec.digest(
            told,
            tool.programs().stream()
                .map(program -> program + ContentStamp.ofFinished(program))
                .toList());
  }

  private ExternalSpec external() {
    return reader.external();
  }

  Variant variant() {
    return setup.variant();
  }

  Path compileCommands() {
    return compiles().file();
  }

  private ProjectCompiles compiles() {
    return new ProjectCompiles(setup.work(), reader.project().root());
  }

  private <T> T locked(Supplier<T> work) {
    return LockFile.exclusive(setup.work().real().resolve("lock"), log, work);
  }

  Outcome update(PrefixWriter writer) {
    lastWriter = writer;
    Outcome outcome = update(writer, false);
    outcome.warnings().forEach(log::warn);
    return outcome;
  }

  /** With {@code forTests}, the result must come with its build folder. */
  private Outcome update(PrefixWriter writer, boolean forTests) {
    Memo memo =
        new Memo(
            "external build of " + subject,
            setup.work().real().resolve("built"),
            log,
            settings,
            spec.coordinates(),
            spec.name(),
            external().libraries(),
            external().options().excludes(),
            links.links(),
            links.libraries().digest());
    Outcome outcome =
        locked(
            () -> {
              forgetIfVariablesChanged(memo);
              if (forTests) {
                memo.forget();
              }
              return memo.get(
                  Outcome.class,
                  inputs -> {
                    // If this build fails, undoing its change must not pass for no change.
                    memo.forget();
                    return unlocking(() -> obtain(writer, inputs, forTests));
                  });
            });
    stored = outcome.stored();
    return outcome;
  }

  private <T> T unlocking(Supplier<T> work) {
    try {
      return work.get();
    } finally {
      setup.work().unlockFolders();
    }
  }

  private void forgetIfVariablesChanged(Memo built) {
    Memo memo =
        new Memo("environment of " + subject, setup.work().real().resolve("variables"), Log.NONE);
    ProjectVariables now = ProjectVariables.of(Inputs.MACHINE, setup.environment().keySet());
    ProjectVariables before = memo.recall(ProjectVariables.class, Optional::of).orElse(now);
    now.changeSince(before, () -> reader.project().contents(Inputs.MACHINE, spec).files().values())
        .ifPresent(
            name -> {
              built.explain("the variable " + name + " changed");
              built.forget();
              FileTrees.delete(ToolRun.stateFile(setup.work()));
            });
    memo.keep(now, new RecordingInputs(Inputs.MACHINE));
  }

  /** Takes the result from the shared cache, or builds it and offers it to the cache. */
  private Outcome obtain(PrefixWriter writer, RecordingInputs inputs, boolean forTests) {
    ProjectFolder.Contents contents = reader.project().contents(inputs, spec);
    String key = RecordCodec.digest(settings, reader.dependencies().write(writer, inputs));
    reader.programs().write(setup.work());
    SystemView system = new SystemView(reader, setup, links.libraries());
    if (reader.request().toolchains().cache().results() == null) {
      return build(contents, key, system, inputs, () -> {});
    }

    Optional<String> obstacle = ProjectPremises.obstacle(reader);
    if (obstacle.isPresent()) {
      return build(contents, key, system, inputs, () -> ProjectCache.refuse(steps, obstacle.get()));
    }

    ProjectCache cache = cache(contents);
    Outcome restored = (forTests ? cache.restoreForTests() : cache.restore()).orElse(null);
    if (restored != null) {
      new OutsideFiles(spec, setup, reader.ownFolders()).recordNamed(inputs);
      system.declaredFiles().forEach(inputs::dependOn);
      restored.filesRead().forEach(inputs::dependOn);
      recordOutputs(restored.library(), inputs);
      if (forTests) {
        inputs.wrote(ToolRun.marker(setup.work(), BuildTool.MAIN));
      }
      return restored.as(
          UUID.randomUUID().toString(),
          forTests ? null : Objects.requireNonNull(restored.stored()));
    }

    if (forTests) {
      log.info("The tests of " + subject + " need its build folder, which the cache does not hold");
    }
    Outcome built = build(contents, key, system, inputs, () -> cache.startClean(tool));
    cache.store(
        built,
        outcome -> {
          List<String> names = tool.tests();
          return outcome.as("", new StoredTests(names, names.isEmpty() && tool.confirmsNoTests()));
        },
        system);
    return built;
  }

  private ProjectCache cache(ProjectFolder.Contents contents) {
    List<Path> files = new ArrayList<>(contents.files().values());
    links
        .libraries()
        .libraries()
        .forEach(library -> library.files().forEach(file -> files.add(file.source())));
    return new ProjectCache(
        reader,
        steps,
        List.of(
            told,
            spec.inVariant(variant()),
            external(),
            links.links(),
            links.libraries().all(),
            contents.folders(),
            tool.programs(),
            StepSandbox.isWanted(Inputs.MACHINE)),
        files);
  }

  private void recordOutputs(Library library, RecordingInputs inputs) {
    library.files().forEach(file -> inputs.wrote(file.source()));
    inputs.wrote(compileCommands());
  }

  private Outcome build(
      ProjectFolder.Contents contents,
      String key,
      SystemView system,
      RecordingInputs inputs,
      Runnable beforeClean) {
    log.info("Building " + subject + " with " + external().tool());
    Map<String, Path> sources = contents.files();
    ToolRun run = new ToolRun(reader, tool, steps, contents);
    List<InstalledTree> builds = run.run(key, system, inputs, beforeClean);
    List<String> warnings = new ArrayList<>(reader.unusedSettings());
    Log collecting =
        (level, text) -> {
          if (level == Log.Level.WARN) {
            warnings.add(text);
          } else {
            log.write(level, text);
          }
        };
    Library library =
        new InstalledProject(
                builds,
                new BuildContext(
                    spec,
                    steps,
                    reader.toolchain(),
                    reader.runPaths(),
                    links.links(),
                    links.libraries(),
                    sources.values(),
                    collecting))
            .library();
    recordOutputs(library, inputs);
    Map<Role, String> digests = new TreeMap<>();
    for (Role role : List.of(Role.HEADER, Role.GENERATED, Role.DATA)) {
      digests.put(
          role,
          RecordCodec.digest(
              library.files(role).stream()
                  .map(file -> file.name() + Checksum.of(file.source()))
                  .toList()));
    }
    return new Outcome(
        library, digests, warnings, UUID.randomUUID().toString(), run.filesRead(), null);
  }

  List<String> tests() {
    return stored != null ? stored.names() : locked(tool::tests);
  }

  /** Runs the tests whose names {@code chosen} accepts, or all if it is null. */
  List<ProjectTest> test(@Nullable Predicate<String> chosen, Duration limit) {
    if (stored != null && stored.none()) {
      return List.of();
    }
    if (stored != null && setup.machine().runner() != null) {

      update(Objects.requireNonNull(lastWriter), true);
    }
    return locked(
        () ->
            setup.machine().runner() != null
                ? unlocking(() -> tool.test(chosen, limit))
                : tests().stream()
                    .filter(name -> chosen == null || chosen.test(name))
                    .map(name -> ProjectTest.skipped(name, setup.machine().whyNotRunnable()))
                    .toList());
  }
}
