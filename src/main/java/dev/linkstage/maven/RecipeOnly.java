package dev.linkstage.maven;

import dev.linkstage.archive.Packer;
import dev.linkstage.maven.repository.Publication;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Link;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.recipe.RecipeMaker;
import dev.linkstage.recipe.SystemVersion;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.project.MavenProject;

/** Publishes a module that has {@code recipeOnly}, with no download and no build. */
record RecipeOnly(ModuleSession module) {
  void attachRecipe() {
    module.once(
        "package",
        () -> {
          PackageMojo.attach(module, CentralJars.placeholders(module, true));
          publication()
              .attach(
                  packer(module.project().getBuild().getFinalName(), module.log())
                      .packRecipe(
                          RecipeMaker.unbuilt(
                              module.spec(),
                              module.anchors(),
                              module.dependencies().needed(),
                              module.log())));
        });
  }

  /**
   * Attaches the pom and jar of the version {@code system}. Signing plugins take every attached
   * file for one of the module's own version, so this must come after the phase verify.
   */
  void attachSystemVersion(List<Link> links) {
    ModuleSpec spec = module.spec();
    MavenProject project = module.project();
    SystemVersion system = new SystemVersion(spec.coordinates().target(), links);
    String name = project.getArtifactId() + "-" + SystemVersion.VERSION;
    Path jar = packer(name, Log.NONE).packAlias(system.library());
    Path pom = system.writePom(spec.buildDirectory().resolve(name + ".pom"));
    Coordinates coordinates = system.coordinates();
    publication().attachInVersion(coordinates.version(), "pom", pom);
    publication().attachInVersion(coordinates.version(), "jar", jar);
  }

  private Publication publication() {
    return new Publication(module.session(), module.project(), module.repositorySystem());
  }

  private Packer packer(String finalName, Log log) {
    return new Packer(
        module.spec(),
        finalName,
        PackageMojo.outputTimestamp(module),
        null,
        module.engineOptions().jobs(),
        log);
  }
}
