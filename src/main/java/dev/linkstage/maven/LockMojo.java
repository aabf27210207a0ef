package dev.linkstage.maven;

import dev.linkstage.download.Downloads;
import dev.linkstage.lock.LockUpdate;
import dev.linkstage.lock.LockedInput;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.repository.LockSurvey;
import dev.linkstage.maven.repository.SiblingFeatures;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.prebuilt.Workspaces;
import dev.linkstage.resolve.FeatureManifests;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.toolchain.Toolchains;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Mojo;

/**
 * Writes {@code linkstage.lock} beside the pom, with the version and checksum of each native
 * archive, recipe and download. While that file exists, a build refuses an input that differs.
 */
@Mojo(name = "lock", configurator = PomFirstConfigurator.HINT, threadSafe = true)
public final class LockMojo extends BuildParameters {
  @Override
  protected void run(ModuleSession module) {
    if (execution().getSource() == MojoExecution.Source.LIFECYCLE) {
      throw new LinkstageException(
          "The goal lock accepts every change, so bound to a phase it would let all of them pass. Remove its <execution>, and run 'mvn linkstage:lock'.");
    }
    if (!Siblings.isNative(project()) && !module.binds("jni")) {
      return;
    }
    LockUpdate lock = LockUpdate.in(module.spec().baseDirectory());
    survey(lock);
    // The command line gives a goal only the plugin's own configuration, not an execution's.
    Plugin plugin =
        project()
            .getPlugin(execution().getMojoDescriptor().getPluginDescriptor().getPluginLookupKey());
    Stream.ofNullable(plugin)
        .flatMap(inPom -> inPom.getExecutions().stream())
        .filter(bound -> bound.getConfiguration() != null)
        .filter(bound -> !bound.getConfiguration().equals(plugin.getConfiguration()))
        .forEach(bound -> configured(new LockMojo(), "lock", bound.getId()).survey(lock));
    lock.write(log());
  }

  private void survey(LockUpdate lock) {
    ModuleSession module = unlockedModule();
    ModuleSpec spec = module.spec();
    SiblingFeatures.offer(project(), FeatureManifests.of(spec));
    Downloads downloads = downloads(spec);
    for (DownloadSpec download : spec.downloads()) {
      if (!module.isOwnArtifact(download)) {
        lock.add(
            LockedInput.download(download), downloads.checksum(download.anchor(), Inputs.MACHINE));
      }
    }
    if (!project().getDependencies().isEmpty()) {
      new LockSurvey(lock, variants(module), session().getRepositorySession().isOffline(), log())
          .add(module.dependencies());
    }
  }

  /** The variants in which this build could take a dependency. */
  private List<Variant> variants(ModuleSession module) {
    ModuleRequest request = request();
    ModuleSpec spec = request.spec();
    Toolchains toolchains = module.buildRequest(spec).toolchains(Inputs.MACHINE);
    Set<Grade> grades = new LinkedHashSet<>(spec.grades());
    Set<Arch> archs = new LinkedHashSet<>();
    for (Variant own :
        Workspaces.expectedVariants(
            spec, module.anchors(), toolchains::hostArch, request.fileKinds())) {
      grades.add(own.grade());
      archs.add(own.arch());
    }
    Stream.ofNullable(request.fallbackGrade()).forEach(grades::add);
    spec.linking().links().forEach(link -> Stream.ofNullable(link.grade()).forEach(grades::add));
    boolean hasTools = spec.linking().links().stream().anyMatch(link -> link.mode() == Mode.TOOL);
    if (hasTools) {
      grades.add(Grade.RELEASE);
    }
    if (hasTools || !spec.sources().generators().isEmpty()) {
      archs.add(toolchains.hostArch());
    }
    return grades.stream()
        .flatMap(grade -> archs.stream().map(arch -> new Variant(grade, arch)))
        .toList();
  }
}
