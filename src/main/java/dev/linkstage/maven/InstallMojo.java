package dev.linkstage.maven;

import dev.linkstage.install.InstallRequest;
import dev.linkstage.install.Installer;
import dev.linkstage.install.stage.StageCheck;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.config.SystemVersionParameters;
import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.model.Link;
import dev.linkstage.model.Target;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfiguration;

/**
 * Runs the stage checks, then atomically installs the module and the libraries it needs into the
 * prefix. Also does the work of any earlier goal that has not run, so a {@code pom} or {@code jar}
 * module can bind just this goal.
 */
@Mojo(
    name = "install",
    defaultPhase = LifecyclePhase.INSTALL,
    configurator = PomFirstConfigurator.HINT,
    threadSafe = true)
public final class InstallMojo extends StagingMojo {
  /**
   * With {@code recipeOnly}, also publishes the version {@code system}, which stands for the
   * machine's copy. It lists the {@code pkgConfig} packages and {@code system} libraries of that
   * copy. Example: {@code <systemVersion><pkgConfig>zlib</pkgConfig></systemVersion>}.
   */
  @Parameter private PlexusConfiguration systemVersion;

  /**
   * Leaves out the version {@code system}, for a repository that already has it and takes each
   * version once. Example: {@code -Dlinkstage.skipSystemVersion}.
   */
  @Parameter(property = "linkstage.skipSystemVersion", defaultValue = "false")
  private String skipSystemVersion;

  @Override
  void runForRecipe() {
    List<Link> links = SystemVersionParameters.read(systemVersion);
    if (!Values.flag("skipSystemVersion", skipSystemVersion) && !links.isEmpty()) {
      new RecipeOnly(module()).attachSystemVersion(links);
    }
  }

  @Override
  protected void run(ModuleSession module) {
    boolean isNative = module.project().getPackaging().equals("native");
    if (!isNative
        && !Siblings.isNative(module.project())
        && module.built().stream().allMatch(built -> built.library().files().isEmpty())) {
      // For example, a parent pom that binds the goal for its children.
      log()
          .info(
              "Nothing to install: this module has no native sources, headers, <links> or <prebuilt> files.");
      return;
    }
    List<StageCheck> checks = checks();
    InstallRequest request = request(module);
    Installer installer = new Installer(request, following(), log());
    LinkPlanMojo.plan(module, false);
    if (!checks.isEmpty()) {
      writeModuleMetadata(module);
    }
    for (StageCheck check : checks) {
      check.run(
          tree(module),
          request.variants(),
          request.layouts(),
          module.anchors(),
          (variant, program, args) -> module.toolchain(variant).run(program, args, List.of()),
          log());
    }
    installer.install(fingerprints());
    if (!isNative) {
      configured(new PackageMojo(), "package", execution().getExecutionId()).publish(module);
    }
  }

  private Set<Target> following() {
    List<MavenProject> modules = session().getProjects();
    return modules.stream()
        .skip(modules.indexOf(project()) + 1L)
        .map(module -> new Target.Dependency(module.getGroupId(), module.getArtifactId()))
        .collect(Collectors.toSet());
  }

  @SuppressWarnings("unchecked") // Only this method stores a value under the key.
  private Map<String, String> fingerprints() {
    return ReactorData.get(
        session(), "linkstage.install.fingerprints", Map.class, ConcurrentHashMap::new);
  }
}
