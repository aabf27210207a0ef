package dev.linkstage.maven.repository;

import dev.linkstage.download.Transport;
import dev.linkstage.recipe.Catalog;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;

/** Reads the catalogue's BOM from the project's repositories. */
public final class CatalogBom {
  private CatalogBom() {}

  /** The version of each library, by its name. */
  public static Map<String, String> versions(Transport transport, String pluginVersion) {
    String bom = Catalog.GROUP + ":bom:" + pluginVersion;
    try (InputStream pom = Files.newInputStream(transport.artifact(bom + ":pom"))) {
      Map<String, String> versions = new TreeMap<>();
      Stream.ofNullable(new MavenXpp3Reader().read(pom, false).getDependencyManagement())
          .flatMap(management -> management.getDependencies().stream())
          .forEach(library -> versions.put(library.getArtifactId(), library.getVersion()));
      return versions;
    } catch (IOException | XmlPullParserException e) {
      throw LinkstageException.of(
          e,
          "library: cannot read the catalogue's list %s, so the pom is unchanged: %s\nRun 'mvn -f catalog install' in a checkout of Linkstage, or add a <repository> that has the catalogue.",
          bom,
          e.getMessage());
    }
  }
}
