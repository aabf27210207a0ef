package dev.linkstage.maven;

import dev.linkstage.maven.config.FeatureParameters;
import dev.linkstage.maven.config.NestedParameters;
import dev.linkstage.maven.config.Values;
import dev.linkstage.model.Features;
import dev.linkstage.model.Kind;
import dev.linkstage.model.spec.LinkSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfiguration;

/** The parameters that say how a module is linked. */
public abstract class LinkParameters extends SourceParameters {
  /**
   * The kinds of library to build, static or shared; by default both. Example: {@code
   * <kinds>static</kinds>}.
   */
  @Parameter(property = "linkstage.kinds")
  private List<String> kinds;

  /**
   * The kind to link when a dependency is both static and shared. Example: {@code
   * <prefer>static</prefer>}.
   */
  @Parameter(property = "linkstage.prefer", defaultValue = "shared")
  private String prefer;

  /**
   * How to link dependencies, and which other libraries to link. Each link has one of {@code
   * dependency}, {@code system}, {@code framework}, {@code pkgConfig} and {@code path}, and may
   * have {@code mode}, {@code kind}, {@code wholeArchive}, {@code private}, {@code duplicable},
   * {@code libraries}, {@code needs}, {@code grade}, {@code compatible}, {@code features} and
   * {@code when}. Example: {@code
   * <links><link><dependency>vec</dependency><mode>bubble-up</mode></link></links>}.
   */
  @Parameter private PlexusConfiguration links;

  /**
   * Flags for every link command, one argument each. Example: {@code
   * <linkFlags><flag>-fuse-ld=lld</flag></linkFlags>}.
   */
  @Parameter(property = "linkstage.linkFlags")
  private List<String> linkFlags;

  /**
   * The version in the shared library's name and SONAME. Example: {@code <soVersion>1</soVersion>}
   * for {@code libNAME.so.1}.
   */
  @Parameter(property = "linkstage.soVersion")
  private String soVersion;

  /**
   * Lets the shared library leave symbols undefined, to be supplied by the program that loads it as
   * a plugin. Example: {@code <symbolsFromHost>true</symbolsFromHost>}.
   */
  @Parameter(property = "linkstage.symbolsFromHost", defaultValue = "false")
  private String symbolsFromHost;

  /**
   * Globs of the symbols that the shared library exports; by default all. Example: {@code
   * <exportedSymbols>geo_*</exportedSymbols>}.
   */
  @Parameter(property = "linkstage.exportedSymbols")
  private List<String> exportedSymbols;

  /**
   * The optional parts of the library. Each has {@code name}, and may have {@code default}, {@code
   * dependencies}, {@code conflicts}, {@code defines} and {@code publicDefines}. Example: {@code
   * <features><feature><name>tls</name><dependencies>openssl</dependencies></feature></features>}.
   */
  @Parameter private PlexusConfiguration features;

  /**
   * Changes the module's own features: a name adds one, and {@code -NAME} drops a default. Example:
   * {@code -Dlinkstage.withFeatures=http2,-tls}.
   */
  @Parameter(property = "linkstage.withFeatures")
  private List<String> withFeatures;

  final Features features() {
    boolean shared =
        Values.words(withFeatures)
            .equals(
                Values.words(
                    List.of(
                        Objects.toString(
                            property(session(), project(), "linkstage.withFeatures"), ""))));
    // A parent's property still names the features of modules that -pl leaves out.
    List<MavenProject> reactor =
        session().getUserProperties().containsKey("linkstage.withFeatures")
            ? session().getProjects()
            : session().getAllProjects();
    return FeatureParameters.read(
        features, withFeatures, project(), shared && reactor != null ? reactor : List.of());
  }

  final List<String> linkFlags() {
    return Values.flags(linkFlags);
  }

  final LinkSpec linkSpec(List<String> ownComponents) {
    Set<Kind> built = EnumSet.noneOf(Kind.class);
    Values.words(kinds)
        .forEach(kind -> built.add(Nearest.choose("kinds", "kind", kind, Kind.class)));
    String version = Values.text(soVersion);
    if (version != null && !LinkSpec.isSoVersion(version)) {
      throw LinkstageException.of(
          "soVersion: %s is not a version. Write numbers with dots between them, such as 1 or 1.2.",
          Text.quote(version));
    }
    return new LinkSpec(
        built.isEmpty() ? EnumSet.allOf(Kind.class) : built,
        Nearest.choose("prefer", "kind", prefer, Kind.class),
        NestedParameters.links(links, ownComponents),
        linkFlags(),
        version,
        Values.flag("symbolsFromHost", symbolsFromHost),
        Values.words(exportedSymbols),
        false);
  }
}
