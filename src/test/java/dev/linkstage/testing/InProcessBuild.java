package dev.linkstage.testing;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.engine.Engine;
import dev.linkstage.engine.EngineOptions;
import dev.linkstage.engine.Graph;
import dev.linkstage.engine.JobLimit;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.Log;
import java.util.List;
import java.util.Map;

/**
 * What a test needs to plan and run steps without Maven: a module's real toolchain and an open
 * engine.
 */
public record InProcessBuild(VariantContext context, Engine engine) implements AutoCloseable {
  /** Opens a build that ignores the developer's own anchors. */
  public static InProcessBuild open(
      Specs specs, Variant variant, Map<String, String> anchors, Inputs inputs, Log log) {
    ModuleSpec spec = specs.build();
    VariantContext context =
        new VariantContext(
            spec,
            variant,
            specs.toolchains(inputs, log),
            Anchors.load(specs.base, anchors, null, Maven.environment(), Map.of()),
            inputs,
            log);
    EngineOptions options = new EngineOptions(JobLimit.of(2), true, false, false, log);
    return new InProcessBuild(context, Engine.open(spec.stateDirectory(), specs.base, options));
  }

  public void run(Graph graph) {
    engine.run(graph, List.of());
  }

  @Override
  public void close() {
    engine.close();
  }
}
