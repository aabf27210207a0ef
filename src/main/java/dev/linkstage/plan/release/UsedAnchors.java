package dev.linkstage.plan.release;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.condition.Conditions;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.GeneratorSpec;
import dev.linkstage.model.spec.GroupSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.ProgramSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.model.spec.SourceSpec;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the anchors whose code is in a variant. A compiler, a sysroot or a test framework is not
 * among them.
 */
public final class UsedAnchors {
  private UsedAnchors() {}

  /**
   * The folder of a module's external project, as a path in a pom. A machine may bind {@code
   * upstream} for other projects, so that binding does not displace a project in the module.
   */
  public static String externalDirectory(ModuleSpec spec, Anchors anchors, Inputs inputs) {
    ExternalSpec external = Objects.requireNonNull(spec.external());
    if (external.directory() != null) {
      return external.directory();
    }
    boolean upstream =
        anchors.isDownload(DownloadSpec.UPSTREAM)
            || (external.tool() != ExternalSpec.Tool.COMMANDS
                && external.tool().topFiles().stream()
                    .map(spec.baseDirectory()::resolve)
                    .noneMatch(inputs::isFile)
                && anchors.isBound(DownloadSpec.DEFAULT_ANCHOR));
    return upstream ? DownloadSpec.UPSTREAM : ".";
  }

  static Set<String> of(VariantContext context, Conditions conditions) {
    ModuleSpec spec = context.spec();
    SourceSpec code = spec.sources();
    List<String> paths = new ArrayList<>(code.sources());
    paths.addAll(code.headers());
    paths.addAll(paths(spec.settings()));
    for (GroupSpec group : code.groups()) {
      if (conditions.holds("group " + Text.quote(group.name()) + ", when", group.when())) {
        paths.addAll(group.sources());
        paths.addAll(paths(group.settings()));
      }
    }
    for (ProgramSpec program : code.programs()) {
      paths.addAll(program.sources());
      paths.addAll(paths(program.settings()));
    }
    for (GeneratorSpec generator : code.generators()) {
      paths.addAll(generator.inputs());
      paths.addAll(generator.args());
    }
    spec.templates().forEach(template -> paths.add(template.input()));
    spec.linking().links().stream()
        .filter(
            link ->
                link.form() == DeclaredLink.Form.PATH
                    && conditions.holds(link.whereIsCondition(), link.when()))
        .forEach(link -> paths.add(link.name()));
    spec.prebuilt().stream()
        .filter(
            workspace ->
                workspace.arch() == null || workspace.arch().equals(context.variant().arch()))
        .forEach(workspace -> paths.add(workspace.directory()));
    if (spec.external() != null) {
      paths.add(externalDirectory(spec, context.anchors(), context.inputs()));
      spec.external().words().stream()
          .map(ExternalSpec::anchoredPart)
          .filter(context.anchors()::isDownload)
          .forEach(paths::add);
    }
    Set<String> anchors = new HashSet<>();
    for (String path : paths) {
      if (Anchors.isAnchored(path)) {
        anchors.add(Anchors.name(path));
      }
    }
    return anchors;
  }

  private static List<String> paths(Settings settings) {
    List<String> paths = new ArrayList<>(settings.includeDirs());
    if (settings.precompiledHeader() != null) {
      paths.add(settings.precompiledHeader());
    }
    return paths;
  }
}
