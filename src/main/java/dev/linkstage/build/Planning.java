package dev.linkstage.build;

import dev.linkstage.build.context.BuildContext;
import dev.linkstage.build.context.CompileDatabase;
import dev.linkstage.build.linking.LinkResolver;
import dev.linkstage.build.linking.Purpose;
import dev.linkstage.build.linking.ResolvedLinks;
import dev.linkstage.build.source.Globs;
import dev.linkstage.build.source.SourceTree;
import dev.linkstage.engine.Engine;
import dev.linkstage.engine.Graph;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.Log;
import dev.linkstage.support.Observed;
import dev.linkstage.toolchain.Toolchains;

/** One pass of planning a module: what the plans of its variants and tools share. */
record Planning(
    BuildRequest request, Listing listing, Engine engine, Graph graph, CompileDatabase database) {
  ModuleSpec spec() {
    return request.spec();
  }

  Globs globs() {
    return listing.globs();
  }

  SourceTree tree() {
    return listing.tree();
  }

  BuildContext context(ModuleSpec spec, Variant variant) {
    return context(spec, variant, new WarnsAgain(request.options().log()));
  }

  /** A plan that gives a warning is not kept, so that each build gives it. */
  private record WarnsAgain(Log log) implements Log {
    @Override
    public void write(Level level, String message) {
      if (level != Level.DEBUG) {
        Observed.giveUp();
      }
      log.write(level, message);
    }

    @Override
    public boolean isDebug() {
      return log.isDebug();
    }
  }

  ResolvedLinks links(BuildContext context, Purpose purpose) {
    return LinkResolver.resolve(context, request.dependencies(), request.installed(), purpose);
  }

  BuildContext context(ModuleSpec spec, Variant variant, Log log) {
    Toolchains toolchains = request.toolchains();
    return new BuildContext(
        spec,
        variant,
        toolchains.forVariant(variant),
        request.anchors(),
        engine,
        toolchains.launcher(),
        database,
        log);
  }

  /** The part of the graph that owns one kind of output in one variant. */
  Graph graph(String kind, Variant variant) {
    return graph.part(kind + " " + variant, variant.toString());
  }
}
