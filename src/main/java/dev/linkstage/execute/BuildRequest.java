package dev.linkstage.execute;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.engine.EngineOptions;
import dev.linkstage.external.ToolDependencies;
import dev.linkstage.layout.FileKind;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.toolchain.Toolchains;
import java.nio.file.Path;
import java.util.List;

/**
 * What to build, and what the build may use: all that Maven, or a recipe's consumer, provides.
 *
 * @param toolAnchors the anchors in the paths of compilers, which a build from source takes from
 *     its consumer
 * @param checkout the folder inside which commands use relative paths
 */
public record BuildRequest(
    ModuleSpec spec,
    Anchors anchors,
    Anchors toolAnchors,
    Dependencies dependencies,
    List<FileKind> fileKinds,
    Path checkout,
    SharedCache cache,
    EngineOptions options) {
  /** Toolchains that read the machine through these inputs. */
  public Toolchains toolchains(Inputs inputs) {
    Anchors paths = toolAnchors.using(inputs);
    return new Toolchains(
        spec.tools(),
        spec.gradeComponents(),
        text -> paths.directory("toolchains", text),
        spec.baseDirectory(),
        checkout,
        inputs,
        cache,
        options.log());
  }

  public BuildRequest withSpec(ModuleSpec other) {
    return new BuildRequest(
        other, anchors, toolAnchors, dependencies, fileKinds, checkout, cache, options);
  }

  public BuildRequest withDependencies(Dependencies other) {
    return new BuildRequest(spec, anchors, toolAnchors, other, fileKinds, checkout, cache, options);
  }

  /** The request for one more variant, whose program another module runs as a generator. */
  BuildRequest forTools(Variant variant) {
    return new BuildRequest(
        spec.inVariant(variant),
        anchors,
        toolAnchors,
        new ToolDependencies(dependencies),
        fileKinds,
        checkout,
        cache,
        options);
  }
}
