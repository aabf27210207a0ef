package dev.linkstage.maven.config;

import dev.linkstage.model.Feature;
import dev.linkstage.model.Features;
import dev.linkstage.model.Target;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import dev.linkstage.support.ThisPlugin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** Parses {@code features}, {@code withFeatures} and a link's {@code features}. */
public final class FeatureParameters {
  private static final String WITH = "withFeatures";

  private FeatureParameters() {}

  /**
   * A module's features and its own set.
   *
   * @param reactor the modules that share {@code with}. A name that only others of them declare is
   *     passed over
   */
  public static Features read(
      @Nullable PlexusConfiguration xml,
      @Nullable List<String> with,
      MavenProject project,
      List<MavenProject> reactor) {
    Features declared = declared(xml, project);
    List<String> changes = changes(WITH, with);
    if (!changes.isEmpty() && !reactor.isEmpty()) {
      List<String> known =
          Stream.concat(
                  declared.names().stream(), reactor.stream().flatMap(FeatureParameters::namesIn))
              .distinct()
              .toList();
      for (String change : changes) {
        if (!known.contains(Features.nameIn(change))) {
          throw LinkstageException.of(
              "%s: no module of this build has the feature %s.%s To change a dependency's features, give its <link> <features>.",
              WITH,
              Text.quote(Features.nameIn(change)),
              Nearest.hint(Features.nameIn(change), known));
        }
      }
      changes =
          changes.stream()
              .filter(change -> declared.names().contains(Features.nameIn(change)))
              .toList();
    }
    Features own = declared.changed(WITH, project.getArtifactId(), changes);
    List<String> pair = own.conflict().orElse(null);
    if (pair != null) {
      throw LinkstageException.of(
          "%s: the features %s and %s of %s conflict. Keep one; -NAME drops a default.",
          WITH, pair.get(0), pair.get(1), project.getArtifactId());
    }
    return own;
  }

  /** A list such as {@code http2, -tls}. */
  static List<String> changes(String where, @Nullable List<String> values) {
    List<String> changes = Values.words(values).stream().distinct().toList();
    for (String change : changes) {
      checkName(where, Features.nameIn(change));
      if (changes.contains("-" + change)) {
        throw LinkstageException.of(
            "%s both asks for %s and drops it. Keep one.", where, Text.quote(change));
      }
    }
    return changes;
  }

  private static Features declared(@Nullable PlexusConfiguration xml, MavenProject project) {
    List<Element> items =
        Element.items(
            "features",
            xml,
            "name",
            "default",
            "dependencies",
            "conflicts",
            "defines",
            "publicDefines");
    if (items.isEmpty()) {
      return Features.NONE;
    }
    if (items.size() > Features.MAX_COUNT) {
      throw LinkstageException.of(
          "features: there are more than the limit of %s. Remove some.", Features.MAX_COUNT);
    }
    List<String> names = items.stream().map(item -> item.text("name")).toList();
    Set<String> seen = new HashSet<>();
    List<Feature> features = new ArrayList<>();
    for (Element item : items) {
      String name = item.text("name");
      checkName(item.where("name"), name);
      if (!seen.add(name)) {
        throw LinkstageException.of(
            "features: %s is there twice. Merge the two, or rename one.", Text.quote(name));
      }
      List<String> conflicts = Values.words(item.strings("conflicts"));
      for (String other : conflicts) {
        if (other.equals(name)) {
          throw LinkstageException.of(
              "%s: a feature cannot conflict with itself. Remove %s.",
              item.where("conflicts"), Text.quote(name));
        }
        if (!names.contains(other)) {
          throw Nearest.unknown(item.where("conflicts"), "feature", other, names);
        }
      }
      features.add(
          new Feature(
              name,
              item.flag("default"),
              Values.words(item.strings("dependencies")).stream()
                  .map(dependency -> dependency(item.where("dependencies"), dependency, project))
                  .distinct()
                  .toList(),
              conflicts,
              Values.defines(item.where("defines"), item.strings("defines")),
              Values.defines(item.where("publicDefines"), item.strings("publicDefines"))));
    }
    Features declared = Features.of(features);
    List<String> pair = declared.conflict().orElse(null);
    if (pair != null) {
      throw LinkstageException.of(
          "features: %s and %s conflict, and both are on by default. Remove <default> from one.",
          pair.get(0), pair.get(1));
    }
    return declared;
  }

  private static void checkName(String where, String name) {
    if (!Feature.NAME.matcher(name).matches()) {
      throw LinkstageException.of(
          "%s: %s is not a feature's name. Write up to 64 small letters, digits, _ and -, such as http2.",
          where, Text.quote(name));
    }
  }

  private static Target.Dependency dependency(String where, String name, MavenProject project) {
    List<Dependency> found =
        project.getDependencies().stream().filter(each -> target(each).isCalled(name)).toList();
    List<Target.Dependency> targets =
        found.stream().map(FeatureParameters::target).distinct().toList();
    if (targets.isEmpty()) {
      throw LinkstageException.of(
          "%s: %s is not a dependency of %s.%s Add it to <dependencies>, with <optional>true</optional>.",
          where,
          Text.quote(name),
          project.getArtifactId(),
          Nearest.hint(
              name, project.getDependencies().stream().map(Dependency::getArtifactId).toList()));
    }
    if (targets.size() > 1) {
      throw LinkstageException.of(
          "%s: more than one dependency is called %s. Write one of %s.",
          where, Text.quote(name), Text.list(targets));
    }
    if (found.stream().noneMatch(Dependency::isOptional)) {
      throw LinkstageException.of(
          "%s: %s is not optional, so every consumer would get it. Add <optional>true</optional> to the <dependency>.",
          where, Text.quote(name));
    }
    return targets.get(0);
  }

  private static Target.Dependency target(Dependency dependency) {
    return new Target.Dependency(dependency.getGroupId(), dependency.getArtifactId());
  }

  private static Stream<String> namesIn(MavenProject module) {
    return Stream.ofNullable(module.getPlugin(ThisPlugin.KEY))
        .flatMap(
            plugin ->
                Stream.concat(
                    Stream.ofNullable(plugin.getConfiguration()),
                    plugin.getExecutions().stream().map(PluginExecution::getConfiguration)))
        .flatMap(
            configuration ->
                configuration instanceof Xpp3Dom xml
                    ? Stream.of(xml.getChildren("features"))
                    : Stream.empty())
        .flatMap(list -> Stream.of(list.getChildren()))
        .flatMap(item -> Stream.of(item.getChildren("name")))
        .flatMap(name -> Stream.ofNullable(Values.text(name.getValue())));
  }
}
