package dev.linkstage.maven;

import dev.linkstage.archive.Packer;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.repository.Publication;
import dev.linkstage.model.Built;
import dev.linkstage.model.Library;
import dev.linkstage.release.Attachment;
import dev.linkstage.release.NativeRelease;
import dev.linkstage.release.PublicFiles;
import dev.linkstage.support.LinkstageException;
import java.util.List;
import java.util.Objects;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * Packs the library for a Maven repository: a small jar with its descriptor and public headers, and
 * one attached archive for each grade and architecture. Unchanged archives are not repacked.
 */
@Mojo(
    name = "package",
    defaultPhase = LifecyclePhase.PACKAGE,
    configurator = PomFirstConfigurator.HINT,
    threadSafe = true)
public final class PackageMojo extends ModuleMojo {
  /**
   * Attaches a sources jar, with all that a consumer needs to build any variant. Example: {@code
   * <publishSources>true</publishSources>}.
   */
  @Parameter(property = "linkstage.publishSources", defaultValue = "false")
  private String publishSources;

  /**
   * With {@code false}, publishes the sources and no variant's archive. Example: {@code
   * <publishVariants>false</publishVariants>}.
   */
  @Parameter(property = "linkstage.publishVariants", defaultValue = "true")
  private String publishVariants;

  @Override
  void runForRecipe() {
    new RecipeOnly(module()).attachRecipe();
  }

  @Override
  protected void run(ModuleSession module) {
    if (isRecipeOnly()) {
      runForRecipe();
    } else if (!publish(module)) {
      throw LinkstageException.of(
          "The goal package adds the library to the jar of %s, which has not been made yet. Bind the goal to the phase package, and run that phase.",
          module.project().getArtifactId());
    }
  }

  /**
   * Packs and attaches the archives, once per Maven run. If Maven's install goal has already run,
   * also installs them into the local repository.
   *
   * @return false, without packing, in a Java module whose jar this run has not built
   */
  boolean publish(ModuleSession module) {
    boolean withSources = Values.flag("publishSources", publishSources);
    boolean withVariants =
        Values.text(publishVariants) == null || Values.flag("publishVariants", publishVariants);
    if (!withSources && !withVariants) {
      throw new LinkstageException(
          "publishVariants is false and publishSources is not true, so consumers would get no code. Set publishSources, or remove publishVariants.");
    }
    MavenProject project = module.project();
    Publication publication = new Publication(module.session(), project, module.repositorySystem());
    if (publication.isJava() && publication.javaJar() == null) {
      return false;
    }
    module.once(
        "package",
        () -> {
          SourcesArchive.Content sources = withSources ? module.publishedSources() : null;
          if (sources != null && publication.isJava()) {
            throw LinkstageException.of(
                "publishSources: the sources jar of %s is that of its Java code. Move the native library into a module with the packaging native, or turn publishSources off here.",
                project.getArtifactId());
          }
          List<Attachment> symbols =
              new NativeRelease(
                      module.spec(),
                      project.getBuild().getFinalName(),
                      outputTimestamp(module),
                      module.log())
                  .run(module.built());
          attach(module, withVariants ? symbols : List.of());
          attach(module, CentralJars.placeholders(module, sources != null));
          List<Library> built =
              new PublicFiles(module.spec(), module.anchors(), module.log())
                  .headers(module.built()).stream().map(Built::library).toList();
          Packer packer =
              new Packer(
                  module.spec(),
                  project.getBuild().getFinalName(),
                  outputTimestamp(module),
                  publication.javaJar(),
                  module.engineOptions().jobs(),
                  module.log());
          Packer.Packed packed =
              packer.pack(
                  built,
                  module.moduleBuild().sourceStamp(),
                  module::sourceFiles,
                  sources,
                  withVariants);
          if (sources != null) {
            module.checkSources(Objects.requireNonNull(packed.sources()), sources);
          }
          publication.attach(packed);
        });
    return true;
  }

  static void attach(ModuleSession module, List<Attachment> attachments) {
    for (Attachment attachment : attachments) {
      new Publication(module.session(), module.project(), module.repositorySystem())
          .attach(attachment.type(), attachment.classifier(), attachment.file());
    }
  }

  static @Nullable String outputTimestamp(ModuleSession module) {
    String name = "project.build.outputTimestamp";
    return module
        .session()
        .getUserProperties()
        .getProperty(name, module.project().getProperties().getProperty(name));
  }
}
