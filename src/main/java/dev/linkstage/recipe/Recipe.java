package dev.linkstage.recipe;

import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Features;
import dev.linkstage.model.Link;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.CheckSpec;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.GradeComponent;
import dev.linkstage.model.spec.LinkSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.ReleaseSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.model.spec.SourceSpec;
import dev.linkstage.model.spec.TemplateSpec;
import dev.linkstage.model.spec.ToolSpec;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A module's effective settings, without what belongs to the machine that builds it: compilers,
 * grades, architectures and folders.
 *
 * @param buildDirectory relative to the module
 * @param dependencies the direct native dependencies, except those of tests
 * @param anchors the anchors that are bound to folders of the module
 * @param folders the folders that the settings name, which must exist even if empty
 * @param features with the default set
 */
public record Recipe(
    String name,
    String buildDirectory,
    String systemDirectory,
    List<GradeComponent> gradeComponents,
    SourceSpec sources,
    Settings settings,
    LinkSpec linking,
    ReleaseSpec release,
    List<DownloadSpec> downloads,
    @Nullable ExternalSpec external,
    List<CheckSpec> checks,
    List<TemplateSpec> templates,
    Map<String, String> symbols,
    List<Needed> dependencies,
    Map<String, String> anchors,
    List<String> folders,
    Features features,
    @Nullable String supports) {

  /** A dependency in the publisher's version. A version that the consumer has chosen wins. */
  public record Needed(String groupId, String artifactId, String version, Scope scope) {
    public Target.Dependency target() {
      return new Target.Dependency(groupId, artifactId);
    }

    public Link link() {
      return Link.to(target()).withScope(scope);
    }
  }

  /** The module in one variant, unpacked at {@code base} and built with a consumer's tools. */
  ModuleSpec toSpec(Coordinates coordinates, Path base, Variant variant, ConsumerTools consumer) {
    ToolSpec theirs = consumer.tools();
    String glibc = theirs.release().glibc();
    ReleaseSpec shipped =
        new ReleaseSpec(
            glibc == null ? release.glibc() : glibc,
            release.macos(),
            release.staticCxxRuntime(),
            release.strip(),
            release.licenseFiles(),
            release.ownLicenseFiles(),
            release.licenses());
    return new ModuleSpec(
        coordinates,
        name,
        base,
        base.resolve(buildDirectory),
        systemDirectory,
        List.of(variant.grade()),
        List.of(variant.arch()),
        componentsWith(consumer.components()),
        sources,
        settings,
        linking,
        new ToolSpec(theirs.cc(), theirs.cxx(), theirs.toolchains(), theirs.launcher(), shipped),
        List.of(),
        downloads,
        external == null ? null : external.withoutTests(),
        checks,
        templates,
        symbols,
        features,
        supports);
  }

  /** A component that both define differently gets the publisher's flags, then the consumer's. */
  private List<GradeComponent> componentsWith(List<GradeComponent> consumers) {
    Map<String, GradeComponent> byName = new LinkedHashMap<>();
    for (GradeComponent component :
        Stream.concat(gradeComponents.stream(), consumers.stream()).toList()) {
      byName.merge(
          component.name(),
          component,
          (first, last) ->
              new GradeComponent(
                  first.name(),
                  joined(first.flags(), last.flags()),
                  joined(first.defines(), last.defines()),
                  joined(first.linkFlags(), last.linkFlags())));
    }
    return List.copyOf(byName.values());
  }

  private static List<String> joined(List<String> first, List<String> last) {
    return first.equals(last) ? first : Stream.concat(first.stream(), last.stream()).toList();
  }
}
