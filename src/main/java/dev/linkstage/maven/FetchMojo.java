package dev.linkstage.maven;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.maven.repository.VariantFetcher;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.prebuilt.Workspaces;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.Text;
import dev.linkstage.support.ThisPlugin;
import dev.linkstage.toolchain.Toolchains;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.project.MavenProject;

/**
 * Gets the downloads and the variants of native dependencies that a build needs, and builds
 * nothing. After {@code mvn dependency:go-offline linkstage:fetch}, {@code mvn -o install} works.
 */
@Mojo(name = "fetch", configurator = PomFirstConfigurator.HINT, threadSafe = true)
public final class FetchMojo extends BuildParameters {
  private static final Set<String> BUILDING_GOALS =
      Set.of(
          "compile",
          "jni",
          "test-compile",
          "test",
          "package",
          "link-plan",
          "stage",
          "module-metadata",
          "install");

  @Override
  protected void run(ModuleSession module) {
    MavenProject project = module.project();
    if (!execution().getExecutionId().equals("default-cli")) {
      fetch(module);
      return;
    }
    Plugin plugin = project.getPlugin(ThisPlugin.KEY);
    // The command line gives a goal only the plugin's own configuration, not an execution's.
    Map<Optional<Object>, String> byConfiguration = new LinkedHashMap<>();
    for (PluginExecution bound :
        plugin == null ? List.<PluginExecution>of() : plugin.getExecutions()) {
      if (!"none".equals(bound.getPhase())
          && !Collections.disjoint(bound.getGoals(), BUILDING_GOALS)) {
        byConfiguration.putIfAbsent(Optional.ofNullable(bound.getConfiguration()), bound.getId());
      }
    }
    for (String id : byConfiguration.values()) {
      FetchMojo bound = configured(new FetchMojo(), "fetch", id);
      bound.fetch(bound.module());
    }
  }

  private void fetch(ModuleSession module) {
    ModuleRequest request = request();
    ModuleSpec spec = request.spec();
    Anchors anchors = module.anchors();
    List<DownloadSpec> needed =
        spec.downloads().stream()
            .filter(download -> !anchors.isBound(download.anchor()))
            .filter(
                download ->
                    download.artifact() == null || !transport().isInReactor(download.artifact()))
            .toList();
    needed.forEach(downloads(spec)::fetch);

    Toolchains toolchains = module.buildRequest(spec).toolchains(Inputs.MACHINE);
    Dependencies dependencies = module.dependencies().withoutBuilding();
    VariantFetcher fetcher = new VariantFetcher(spec, dependencies, toolchains::hostArch, log());
    List<Variant> all =
        dependencies.declared().isEmpty()
            ? List.of()
            : Workspaces.expectedVariants(spec, anchors, toolchains::hostArch, request.fileKinds());
    // The goal jni builds only the first grade.
    boolean jni = module.binds("jni") && !Siblings.isNative(module.project());
    List<Variant> variants =
        all.stream().filter(variant -> !jni || variant.grade().equals(all.get(0).grade())).toList();
    variants.forEach(fetcher::fetch);
    if (!jni) {
      Siblings.offerOutline(module.project(), fetcher);
      FeatureBuilds.offer(
          module,
          (other, its, variant, forTools) -> {
            VariantFetcher again = new VariantFetcher(other, its, toolchains::hostArch, log());
            if (!forTools) {
              again.fetch(variant);
            }
            return again.outline(variant, forTools);
          },
          false);
    }
    log()
        .info(
            "The local repository has "
                + Text.count(needed.size(), "download")
                + (variants.isEmpty() ? "" : ", and the dependencies for " + Text.list(variants)));
  }
}
