package dev.linkstage.recipe;

import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import java.nio.file.Path;
import java.util.List;

/** A dependency whose sources are in a repository. */
public interface PublishedRecipe {
  Coordinates coordinates();

  /** The recipe's SHA-256, as the main artifact has it. */
  String digest();

  /** The sources jar, which is fetched if needed. */
  Path jar();

  /** The dependencies of a build of this recipe, in the versions that the consumer has chosen. */
  Dependencies dependencies(List<Recipe.Needed> needed);

  /** The features to build with, among those that the recipe offers. */
  List<String> chosenFeatures();

  /** The modules that lead from the consumer to this one, for messages. */
  String route();
}
