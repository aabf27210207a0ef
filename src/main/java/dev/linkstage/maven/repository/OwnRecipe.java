package dev.linkstage.maven.repository;

import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import dev.linkstage.recipe.PublishedRecipe;
import dev.linkstage.recipe.Recipe;
import java.nio.file.Path;
import java.util.List;

/**
 * The recipe that a module has just packed, as a consumer with the same dependencies would see it.
 */
public record OwnRecipe(Coordinates coordinates, Path jar, MavenDependencies owner)
    implements PublishedRecipe {
  @Override
  public String digest() {
    return SourcesArchive.read(jar, coordinates).digest();
  }

  @Override
  public Dependencies dependencies(List<Recipe.Needed> needed) {
    return owner.ofRecipe(coordinates, needed);
  }

  @Override
  public List<String> chosenFeatures() {
    return owner.featuresOf(coordinates).on();
  }

  @Override
  public String route() {
    return coordinates.artifactId();
  }
}
