package dev.linkstage.maven;

import dev.linkstage.abi.AbiCheck;
import dev.linkstage.abi.AcceptedBreak;
import dev.linkstage.link.VersionOrder;
import dev.linkstage.maven.config.Element;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.repository.Releases;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.model.Built;
import dev.linkstage.model.Coordinates;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.List;
import java.util.Optional;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.codehaus.plexus.configuration.PlexusConfiguration;

/**
 * Compares the library with its last release, and fails if the version or {@code soVersion} hides a
 * change that breaks programs which were compiled against that release.
 */
@Mojo(
    name = "abi-check",
    defaultPhase = LifecyclePhase.VERIFY,
    configurator = PomFirstConfigurator.HINT,
    threadSafe = true)
public final class AbiCheckMojo extends ModuleMojo {
  /**
   * The release to compare with, as a version or as {@code GROUP:ARTIFACT:VERSION}; by default the
   * last. Example: {@code -Dlinkstage.baseline=1.4.0}.
   */
  @Parameter(property = "linkstage.baseline")
  private String baseline;

  /**
   * Changes that can affect no program. Each has a {@code baseline}, {@code names} and a {@code
   * reason}. Example: {@code
   * <acceptedBreaks><break><baseline>1.4.0</baseline><names>geo_state</names><reason>Only the
   * library allocates it.</reason></break></acceptedBreaks>}.
   */
  @Parameter private PlexusConfiguration acceptedBreaks;

  /**
   * Macros with which {@code abi-check} reads the headers, so that it sees their optional parts.
   * Example: {@code <abiDefines>GEO_EXPERIMENTAL</abiDefines>}.
   */
  @Parameter(property = "linkstage.abiDefines")
  private List<String> abiDefines;

  @Override
  protected void run(ModuleSession module) {
    if (!Siblings.isNative(project())) {
      if (!project().getPackaging().equals("pom")) {
        log().info("Not compared, because " + project().getArtifactId() + " is no native module");
      }
      return;
    }
    List<AcceptedBreak> accepted =
        Element.items("acceptedBreaks", acceptedBreaks, "baseline", "names", "reason").stream()
            .map(AbiCheckMojo::acceptedBreak)
            .toList();
    List<String> defines = Values.defines("abiDefines", abiDefines);
    Coordinates own = module.spec().coordinates();
    Releases releases =
        new Releases(session(), project(), module.repositorySystem()).withOwnRepository();
    Optional<Coordinates> last = named(own).or(() -> releases.last(own));
    // Later modules of the reactor need the library, also if there is nothing to compare it with.
    List<Built> built = module.built();
    if (last.isEmpty()) {
      log()
          .warn(
              "Nothing was compared, because no repository has a release of %s before %s"
                  .formatted(own.target(), own.version()));
      return;
    }
    new AbiCheck(module.interfaceReader(defines), last.get(), accepted)
        .run(built, variant -> releases.resolve(last.get(), variant, module.dependencies()));
  }

  private Optional<Coordinates> named(Coordinates own) {
    String text = Values.text(baseline);
    if (text == null) {
      return Optional.empty();
    }
    if (!text.matches("([\\w.-]+:[\\w.-]+:)?\\w[\\w.+~-]*")) {
      throw LinkstageException.of(
          "baseline: %s is not one version. Write one such as 1.4.0, or GROUP:ARTIFACT:VERSION.",
          Text.quote(text));
    }
    String[] parts =
        (text.contains(":") ? text : own.groupId() + ":" + own.artifactId() + ":" + text)
            .split(":", -1);
    if (VersionOrder.isOlder(own.version().replaceFirst("-SNAPSHOT$", ""), parts[2])) {
      throw LinkstageException.of(
          "baseline: %s is later than this module's version, %s. Name an earlier release.",
          parts[2], own.version());
    }
    return Optional.of(new Coordinates(parts[0], parts[1], parts[2]));
  }

  private static AcceptedBreak acceptedBreak(Element item) {
    if (item.strings("names").isEmpty()) {
      throw new LinkstageException(
          item.where() + " has no <names>. Name what changed, as abi-check does.");
    }
    return new AcceptedBreak(
        item.where(),
        item.text("baseline"),
        item.strings("names"),
        item.text("reason").replaceAll("\\s+", " "));
  }
}
