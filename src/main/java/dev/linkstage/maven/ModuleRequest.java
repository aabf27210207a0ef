package dev.linkstage.maven;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.download.Transport;
import dev.linkstage.engine.EngineOptions;
import dev.linkstage.layout.FileKind;
import dev.linkstage.model.Grade;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.state.SharedCache;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The parsed {@link BuildParameters}.
 *
 * @param only the one source, tool, program or test to build; null for the whole module
 */
record ModuleRequest(
    ModuleSpec spec,
    Path prefix,
    Supplier<Anchors> anchors,
    List<FileKind> fileKinds,
    @Nullable Grade fallbackGrade,
    EngineOptions options,
    FromSource fromSource,
    Transport transport,
    SharedCache cache,
    @Nullable String only) {}
