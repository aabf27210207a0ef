package dev.linkstage.external;

import dev.linkstage.engine.EngineOptions;
import dev.linkstage.external.tool.ProjectTest;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Grades;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.CheckResults;
import dev.linkstage.plan.ModuleFiles;
import dev.linkstage.plan.PlanRequest;
import dev.linkstage.plan.linking.Purpose;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.resolve.CheckAnswers;
import dev.linkstage.resolve.Resolver;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a module's {@code <external>} project in every variant. The results join the module's plan
 * as prebuilt libraries.
 */
public final class ExternalBuild {
  private final Map<ProjectBuild, ProjectBuild.Outcome> outcomes = new LinkedHashMap<>();

  private boolean servesEveryGrade;

  private ExternalBuild() {}

  /** The section of the module's compilation database that has the project's compiles. */
  public static Path compileCommands(ModuleSpec spec) {
    return spec.stateDirectory().resolve("compile-commands/external.json");
  }

  public static ExternalBuild run(
      PlanRequest request, Inputs inputs, EngineOptions options, PrefixWriter writer) {
    ModuleSpec spec = request.spec();
    if (!spec.prebuilt().isEmpty()) {
      throw new LinkstageException(
          "external: the module also has <prebuilt>, and only one of them can supply its library. Remove one.");
    }
    ProjectFolder project =
        ProjectFolder.of(spec, request.anchors(), request.toolchains().checkout());
    ModuleFiles files = new ModuleFiles(spec, request.anchors(), inputs, Log.NONE);
    OwnBuildSettings.refuse(spec, files.tree());
    Resolver resolver = new Resolver(request, files, inputs, CheckAnswers.NONE, Log.NONE);
    Function<Variant, ProjectBuild> prepare =
        variant -> {
          ResolvedLinks links = resolver.links(variant, CheckResults.NONE, Purpose.MAIN);
          WorkFolder work =
              WorkFolder.at(spec.stateDirectory().resolve("external").resolve(variant.toString()));
          return new ProjectBuild(
              new SetupReader(
                  request,
                  variant,
                  Objects.requireNonNull(spec.external()).where(links.conditions()::holds),
                  project,
                  work,
                  new ProjectDependencies(spec, variant, links, work.dependencies()),
                  ProjectTools.of(request, links.tools(), variant, options.log())),
              links,
              options);
        };
    List<ProjectBuild> builds = new ArrayList<>();
    for (Grade grade : spec.grades()) {
      if (grade.isMercury()) {
        throw LinkstageException.of(
            "grades: %s is a Mercury grade, which is for <prebuilt> files, and this module is <external>. Choose from: %s.",
            grade, Text.list(Grades.builtIn()));
      }
      for (Arch arch :
          spec.archs().isEmpty() ? List.of(request.toolchains().hostArch()) : spec.archs()) {
        builds.add(prepare.apply(new Variant(grade, arch)));
      }
    }
    ExternalBuild result = new ExternalBuild();
    result.update(builds, writer, options.jobs().size());
    result.servesEveryGrade =
        HeadersOnly.servesEveryGrade(
            spec, result.outcomes.values(), variant -> prepare.apply(variant).update(writer));
    Path section = compileCommands(spec);
    if (!Files.exists(section)
        || !FileTrees.sameContent(builds.get(0).compileCommands(), section)) {
      FileTrees.copy(builds.get(0).compileCommands(), section);
    }
    return result;
  }

  /**
   * Variants overlap, because configuring uses one job slot. All end before the first failure is
   * reported.
   */
  private void update(List<ProjectBuild> builds, PrefixWriter writer, int jobs) {
    if (builds.size() == 1 || jobs == 1) {
      builds.forEach(build -> outcomes.put(build, build.update(writer)));
      return;
    }
    ExecutorService threads = Executors.newFixedThreadPool(Math.min(jobs, builds.size()));
    try {
      List<Future<ProjectBuild.Outcome>> ended =
          threads.invokeAll(
              builds.stream()
                  .<Callable<ProjectBuild.Outcome>>map(build -> () -> build.update(writer))
                  .toList());
      for (int i = 0; i < builds.size(); i++) {
        outcomes.put(builds.get(i), ended.get(i).get());
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LinkstageException("Interrupted.", e);
    } finally {
      threads.shutdownNow();
    }
  }

  /**
   * The library in each variant. Headers or data that differ between variants are installed for
   * each variant, all together, so that they still find each other.
   */
  public List<Library> libraries() {
    Set<Role> differing =
        Stream.of(Role.HEADER, Role.DATA)
            .filter(
                role ->
                    outcomes.values().stream()
                            .map(outcome -> outcome.digests().get(role))
                            .distinct()
                            .count()
                        > 1)
            .collect(Collectors.toSet());
    return outcomes.values().stream()
        .map(ProjectBuild.Outcome::library)
        .map(library -> servesEveryGrade ? library.servingEveryGrade() : library)
        .map(
            library ->
                differing.isEmpty()
                    ? library
                    : library.withFiles(
                        library.files().stream()
                            .map(
                                file ->
                                    differing.contains(file.role()) ? forOneVariant(file) : file)
                            .toList()))
        .toList();
  }

  private static LibraryFile forOneVariant(LibraryFile file) {
    return file.role() == Role.HEADER
        ? new LibraryFile(Role.GENERATED, file.name(), file.source())
        : new LibraryFile(Role.EXTRA, "share/" + file.name(), file.source());
  }

  /** An id for each variant, which changes whenever its tool runs. */
  public List<String> runs() {
    return outcomes.values().stream().map(ProjectBuild.Outcome::run).toList();
  }

  /** The files outside the project that its compilers read, such as the system's headers. */
  public List<Path> filesRead() {
    return outcomes.values().stream()
        .flatMap(outcome -> outcome.filesRead().stream())
        .distinct()
        .toList();
  }

  /** The names of the project's own tests. */
  public List<String> tests() {
    return outcomes.keySet().stream().flatMap(build -> build.tests().stream()).distinct().toList();
  }

  /**
   * Runs the project's own tests in each variant. {@code chosen} accepts the names to run, and is
   * null for all.
   */
  public Map<Variant, List<ProjectTest>> test(@Nullable Predicate<String> chosen, Duration limit) {
    Map<Variant, List<ProjectTest>> results = new LinkedHashMap<>();
    outcomes.forEach((build, outcome) -> results.put(build.variant(), build.test(chosen, limit)));
    return results;
  }
}
