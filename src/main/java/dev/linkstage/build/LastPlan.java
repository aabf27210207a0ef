package dev.linkstage.build;

import dev.linkstage.build.context.BuildContext;
import dev.linkstage.build.linking.Purpose;
import dev.linkstage.build.linking.ResolvedLinks;
import dev.linkstage.build.test.TestProgram;
import dev.linkstage.engine.Summary;
import dev.linkstage.model.Built;
import dev.linkstage.model.Library;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.Crc64;
import dev.linkstage.support.Log;
import dev.linkstage.support.Memo;
import dev.linkstage.support.Observations;
import dev.linkstage.support.Snapshots;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a module's last plan came to, so that a build in which nothing changed need not plan. It
 * holds while the pom and what the links lead to are the same, both of which are worked out anew
 * each time, and while the machine gives the answers that were {@link Observed}.
 */
final class LastPlan {
  /**
   * @param declared a digest of the dependencies
   * @param libraries the module's own, in each variant
   * @param links a digest of what the links of each led to
   * @param steps how many actions there were
   */
  record Outcome(
      String declared,
      List<Library> libraries,
      List<String> links,
      List<TestProgram> tests,
      Listing.Digest files,
      int steps) {}

  /** What bringing a module up to date gives. */
  record Done(List<Built> built, List<TestProgram> tests, Summary summary) {}

  private record Relinked(Done done, Listing.Digest files) {}

  private final Planning planning;
  private final boolean withTests;
  private final Memo memo;

  LastPlan(Planning planning, boolean withTests) {
    this.planning = planning;
    this.withTests = withTests;
    BuildRequest request = planning.request();
    ModuleSpec spec = planning.spec();
    // A file for each set of variants, as each has its own outputs.
    String name = Crc64.hex(Snapshots.write(List.of(spec.grades(), spec.archs())));
    memo =
        new Memo(
            spec.stateDirectory().resolve("plans/" + (withTests ? "tests-" : "main-") + name),
            spec,
            request.anchors().sources(),
            request.toolchains().checkout());
  }

  /**
   * What is up to date. A plan that no longer holds is forgotten, as the build will now go another
   * way.
   */
  Optional<Done> recall() {
    Relinked last = memo.recall(Outcome.class, this::relink).orElse(null);
    if (last == null) {
      memo.forget();
      return Optional.empty();
    }
    planning.listing().recall(last.files());
    return Optional.of(last.done());
  }

  /** None if the dependencies have changed, or the links now lead elsewhere. */
  private Optional<Relinked> relink(Outcome last) {
    if (!declared().equals(last.declared())) {
      return Optional.empty();
    }
    List<Built> built = new ArrayList<>();
    for (Library library : last.libraries()) {
      // If the links are as they were, they have no warning to give; if not, planning gives it.
      BuildContext context = planning.context(planning.spec(), library.variant(), Log.NONE);
      List<ResolvedLinks> links = new ArrayList<>(List.of(planning.links(context, Purpose.MAIN)));
      if (withTests && library.variant().grade().targetsC()) {
        links.add(planning.links(context, Purpose.TEST));
      }
      if (!digest(links).equals(last.links().get(built.size()))) {
        return Optional.empty();
      }
      built.add(new Built(library, links.get(0).libraries()));
    }
    Done done = new Done(built, last.tests(), new Summary(0, last.steps()));
    return Optional.of(new Relinked(done, last.files()));
  }

  /** Keeps plans whose graph has run. */
  void keep(List<VariantPlan> plans, Done done, Observations observations) {
    planning.engine().observe(planning.graph());
    memo.keep(
        new Outcome(
            declared(),
            plans.stream().map(VariantPlan::library).toList(),
            plans.stream().map(plan -> digest(plan.resolvedLinks())).toList(),
            done.tests(),
            planning.listing().look(),
            done.summary().ran() + done.summary().upToDate()),
        observations);
  }

  private String declared() {
    return Snapshots.digest(planning.request().dependencies().declared());
  }

  private static String digest(List<ResolvedLinks> all) {
    List<Object> values = new ArrayList<>();
    for (ResolvedLinks resolved : all) {
      values.add(resolved.links());
      values.add(resolved.libraries().byTarget());
    }
    return Snapshots.digest(values);
  }
}
