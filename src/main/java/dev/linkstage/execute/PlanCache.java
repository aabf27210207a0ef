package dev.linkstage.execute;

import dev.linkstage.engine.Summary;
import dev.linkstage.link.CompiledFeatures;
import dev.linkstage.model.Built;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.CheckResults;
import dev.linkstage.plan.LibrarySource;
import dev.linkstage.plan.ModulePlan;
import dev.linkstage.plan.PlanRequest;
import dev.linkstage.plan.TestProgram;
import dev.linkstage.plan.linking.Purpose;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.plan.source.SourceTree;
import dev.linkstage.resolve.Resolver;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.Checksum;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The cached result of planning and running a module, which lets a build with no change skip both.
 * Links are resolved again in every build, because Maven's dependencies are not recorded inputs.
 */
final class PlanCache {
  /**
   * What later goals need to know about a module's files.
   *
   * @param stamp changes when one of the {@link SourceTree#listedFiles} does
   */
  record Sources(String stamp, List<Path> otherFolders, boolean hasTests) {}

  /** The outcome of a build, whether fresh or cached. */
  record Result(
      List<Built> built,
      List<TestProgram> tests,
      Sources sources,
      Summary summary,
      List<MessageLog.Message> messages) {}

  /**
   * @param dependencies a digest of the declared dependencies
   * @param links for each variant, a digest of the libraries that its links resolved to
   * @param checks what the conditions of links need. What the answers depend on is among the
   *     recorded inputs, so they hold as long as the plan does.
   */
  private record Stored(
      String dependencies,
      List<Library> libraries,
      List<String> links,
      List<TestProgram> tests,
      Sources sources,
      int steps,
      List<MessageLog.Message> messages,
      Map<Variant, CheckResults> checks) {}

  private final PlanRequest request;
  private final boolean withTests;
  private final Memo memo;

  PlanCache(PlanRequest request, LibrarySource source, boolean withTests, Log log) {
    this.request = request;
    this.withTests = withTests;
    ModuleSpec spec = request.spec();
    // Each set of variants has its own outputs, and so its own cached plan.
    String name =
        (withTests ? "tests-" : "main-") + Checksum.hex(spec.grades() + " " + spec.archs());
    memo =
        new Memo(
            withTests ? "plan of the tests" : "plan",
            spec.stateDirectory().resolve("plans/" + name),
            log,
            spec,
            source,
            request.anchors().sources(),
            request.toolchains().checkout());
  }

  /** The cached result, if valid. Deletes a stale one, since the build will change its outputs. */
  Optional<Result> recall(Resolver silent) {
    Optional<Result> result = memo.recall(Stored.class, stored -> relink(stored, silent));
    if (result.isEmpty()) {
      memo.forget();
    }
    return result;
  }

  void keep(
      ModulePlan plan, Result result, Map<Variant, CheckResults> checks, RecordingInputs inputs) {
    Map<Variant, CheckResults> kept = new HashMap<>();
    checks.forEach((variant, results) -> kept.put(variant, results.forConditions()));
    memo.keep(
        new Stored(
            dependencies(),
            result.built().stream().map(Built::library).toList(),
            plan.variants().stream().map(variant -> digest(variant.links())).toList(),
            result.tests(),
            result.sources(),
            result.summary().steps(),
            result.messages(),
            kept),
        inputs);
  }

  private Optional<Result> relink(Stored stored, Resolver resolver) {
    if (!dependencies().equals(stored.dependencies())) {
      memo.explain("the dependencies changed");
      return Optional.empty();
    }
    List<Built> built = new ArrayList<>();
    boolean hasFeatures = false;
    for (Library library : stored.libraries()) {
      Variant variant = library.variant();
      CheckResults checks = stored.checks().getOrDefault(variant, CheckResults.NONE);
      List<ResolvedLinks> links =
          new ArrayList<>(List.of(resolver.links(variant, checks, Purpose.MAIN)));
      if (withTests && variant.grade().targetsC()) {
        links.add(resolver.links(variant, checks, Purpose.TEST));
      }
      if (!digest(links).equals(stored.links().get(built.size()))) {
        memo.explain("a linked library changed");
        return Optional.empty();
      }
      hasFeatures |= links.stream().anyMatch(each -> CompiledFeatures.anyIn(each.libraries()));
      built.add(new Built(library, links.get(0).libraries()));
    }
    // Resolving builds a sibling with other features, perhaps after its files have been checked.
    if (hasFeatures && memo.recall(Stored.class, Optional::of).isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Result(
            built,
            stored.tests(),
            stored.sources(),
            new Summary(0, stored.steps()),
            stored.messages()));
  }

  private String dependencies() {
    return RecordCodec.digest(request.dependencies().declared());
  }

  private static String digest(List<ResolvedLinks> all) {
    List<Object> values = new ArrayList<>();
    for (ResolvedLinks resolved : all) {
      values.add(resolved.links());
      values.add(resolved.libraries().digest());
    }
    return RecordCodec.digest(values);
  }
}
