package dev.linkstage.model.spec;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Feature;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Variant;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The complete build configuration of a module.
 *
 * @param buildDirectory Maven's {@code target}
 * @param systemDirectory the top folder of the {@code proposed} layout
 * @param archs empty for the compiler's default target
 * @param symbols the {@code linkstage.symbol.NAME} properties
 * @param features the features that the module offers, and the set of this build
 * @param supports the condition that a variant must meet; null for none
 */
public record ModuleSpec(
    Coordinates coordinates,
    String name,
    Path baseDirectory,
    Path buildDirectory,
    String systemDirectory,
    List<Grade> grades,
    List<Arch> archs,
    List<GradeComponent> gradeComponents,
    SourceSpec sources,
    Settings settings,
    LinkSpec linking,
    ToolSpec tools,
    List<WorkspaceSpec> prebuilt,
    List<DownloadSpec> downloads,
    @Nullable ExternalSpec external,
    List<CheckSpec> checks,
    List<TemplateSpec> templates,
    Map<String, String> symbols,
    Features features,
    @Nullable String supports) {

  public ModuleSpec withSettings(Settings other) {
    return with(buildDirectory, grades, archs, other, linking, tools, symbols);
  }

  public ModuleSpec withLinking(LinkSpec other) {
    return with(buildDirectory, grades, archs, settings, other, tools, symbols);
  }

  public ModuleSpec withSymbols(Map<String, String> other) {
    return with(buildDirectory, grades, archs, settings, linking, tools, other);
  }

  public ModuleSpec withTools(ToolSpec other) {
    return with(buildDirectory, grades, archs, settings, linking, other, symbols);
  }

  /** The same module in one other variant. */
  public ModuleSpec inVariant(Variant variant) {
    return with(
        buildDirectory,
        List.of(variant.grade()),
        List.of(variant.arch()),
        settings,
        linking,
        tools,
        symbols);
  }

  public ModuleSpec withBuildDirectory(Path other) {
    return with(other, grades, archs, settings, linking, tools, symbols);
  }

  public ModuleSpec withFeatures(Features other) {
    return with(buildDirectory, grades, archs, settings, linking, tools, symbols, sources, other);
  }

  /** The spec to build from, whose defines include those of the features that are on. */
  public ModuleSpec withDefinesOfFeatures() {
    if (features.isEmpty()) {
      return this;
    }
    List<String> none = List.of();
    Settings more =
        new Settings(none, features.added(none, Feature::defines), none, none, none, null, null);
    SourceSpec all =
        sources.withPublicDefines(features.added(sources.publicDefines(), Feature::publicDefines));
    return with(
        buildDirectory, grades, archs, settings.plus(more), linking, tools, symbols, all, features);
  }

  private ModuleSpec with(
      Path buildDirectory,
      List<Grade> grades,
      List<Arch> archs,
      Settings settings,
      LinkSpec linking,
      ToolSpec tools,
      Map<String, String> symbols) {
    return with(
        buildDirectory, grades, archs, settings, linking, tools, symbols, sources, features);
  }

  private ModuleSpec with(
      Path buildDirectory,
      List<Grade> grades,
      List<Arch> archs,
      Settings settings,
      LinkSpec linking,
      ToolSpec tools,
      Map<String, String> symbols,
      SourceSpec sources,
      Features features) {
    return new ModuleSpec(
        coordinates,
        name,
        baseDirectory,
        buildDirectory,
        systemDirectory,
        grades,
        archs,
        gradeComponents,
        sources,
        settings,
        linking,
        tools,
        prebuilt,
        downloads,
        external,
        checks,
        templates,
        symbols,
        features,
        supports);
  }

  /** Whether another tool builds the module's library. */
  public boolean isBuiltElsewhere() {
    return !prebuilt.isEmpty() || external != null;
  }

  /**
   * Whether Maven builds into this folder, for this module or another. A {@code target} counts only
   * next to a {@code pom.xml}, because a source folder may have that name too.
   */
  public boolean isBuildFolder(Path folder, Predicate<Path> exists) {
    return folder.equals(buildDirectory)
        || (folder.endsWith("target") && exists.test(folder.resolveSibling("pom.xml")));
  }

  /** The folder for Linkstage's caches and logs, separate from the build outputs. */
  public Path stateDirectory() {
    return buildDirectory.resolve("linkstage");
  }
}
