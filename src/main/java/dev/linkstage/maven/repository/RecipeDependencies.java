package dev.linkstage.maven.repository;

import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Link;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import java.util.List;

/** The dependencies that a recipe declares, resolved as its consumer resolves its own. */
record RecipeDependencies(List<Link> declared, MavenDependencies consumer) implements Dependencies {
  @Override
  public List<Target.Dependency> ignored() {
    return List.of();
  }

  @Override
  public Libraries resolve(List<Link> links, Variant variant) {
    return consumer.withFiles(consumer.resolve(links, variant));
  }

  @Override
  public Libraries resolveForTools(List<Link> links, Variant variant) {
    return consumer.withFiles(consumer.resolveForTools(links, variant));
  }

  @Override
  public boolean isInReactor(Coordinates library) {
    return consumer.isInReactor(library);
  }
}
