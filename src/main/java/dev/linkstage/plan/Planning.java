package dev.linkstage.plan;

import dev.linkstage.engine.Graph;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Language;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.plan.linking.LinkResolver;
import dev.linkstage.plan.linking.Purpose;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.plan.source.Globs;
import dev.linkstage.plan.source.SourceTree;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.Log;
import java.util.List;

/**
 * The state that variant and tool planners share during one planning pass.
 *
 * @param variants those that the module is built in; a tool may need one more
 * @param purpose what the links of these variants are resolved for
 */
record Planning(
    PlanRequest request,
    ModuleFiles files,
    Inputs inputs,
    Graph graph,
    Log log,
    List<Variant> variants,
    Purpose purpose) {
  ModuleSpec spec() {
    return request.spec();
  }

  Globs globs() {
    return files.globs();
  }

  SourceTree tree() {
    return files.tree();
  }

  /** The context of one of the {@link #variants}, with the results of its checks. */
  VariantContext context(ModuleSpec spec, Variant variant) {
    return unchecked(checks(variant).applyTo(spec), variant);
  }

  /** The results of the checks in one of the {@link #variants}. */
  CheckResults checks(Variant variant) {
    return checks(spec(), variant, request.dependencies());
  }

  /**
   * The results of the checks for a tool, which may have fewer links than the module. If the module
   * itself is built in the tool's variant, the two share their results.
   */
  CheckResults checks(ModuleSpec ofTool, Variant variant, Dependencies dependencies) {
    if (spec().checks().isEmpty() && spec().templates().isEmpty()) {
      return CheckResults.NONE;
    }
    return request
        .checks()
        .of(
            variants.contains(variant)
                ? new CheckTarget(
                    unchecked(spec(), variant),
                    files,
                    request.dependencies(),
                    request.installed(),
                    purpose,
                    false)
                : new CheckTarget(
                    unchecked(ofTool, variant),
                    files,
                    dependencies,
                    request.installed(),
                    Purpose.TOOL,
                    true));
  }

  /** A context for exactly this spec. */
  VariantContext unchecked(ModuleSpec spec, Variant variant) {
    return new VariantContext(spec, variant, request.toolchains(), request.anchors(), inputs, log);
  }

  ResolvedLinks links(VariantContext context, Purpose of) {
    return LinkResolver.resolve(
        context,
        request.dependencies(),
        request.installed(),
        of,
        checks(context.variant()).names());
  }

  /** The subgraph for one kind of output in one variant. */
  Graph graph(String kind, Variant variant) {
    return graph.part(kind + " " + variant, variant.toString());
  }

  /**
   * The public outputs of templates whose names do not look like those of headers. The others are
   * published as any generator's are.
   */
  List<LibraryFile> templateHeaders(Variant variant) {
    return checks(variant).templates().stream()
        .filter(template -> template.isPublic() && !Language.isHeader(template.name()))
        .map(
            template ->
                new LibraryFile(
                    Role.GENERATED,
                    template.name(),
                    unchecked(spec(), variant).folder(Role.GENERATED).resolve(template.name())))
        .toList();
  }
}
