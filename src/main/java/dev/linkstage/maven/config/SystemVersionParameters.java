package dev.linkstage.maven.config;

import dev.linkstage.model.Link;
import dev.linkstage.model.Names;
import dev.linkstage.model.Target;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.ArrayList;
import java.util.List;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** Reads {@code <systemVersion>}. */
public final class SystemVersionParameters {
  private SystemVersionParameters() {}

  /** The links to the machine's copy; empty if the parameter is absent. */
  public static List<Link> read(@Nullable PlexusConfiguration xml) {
    Element element = Element.single("systemVersion", xml, "pkgConfig", "system");
    if (element == null) {
      return List.of();
    }
    List<Link> links = new ArrayList<>();
    for (String name : element.strings("pkgConfig")) {
      require(Names.isPackage(name), element.where("pkgConfig"), name);
      links.add(Link.to(new Target.PkgConfig(name)));
    }
    for (String name : element.strings("system")) {
      require(Names.isSearchedLibrary(name), element.where("system"), name);
      links.add(Link.to(new Target.Searched(name)));
    }
    return links.stream().distinct().toList();
  }

  private static void require(boolean isValid, String where, String name) {
    if (!isValid) {
      throw LinkstageException.of(
          "%s: %s is not one name. Write it as in a <link>, with commas between several.",
          where, Text.quote(name));
    }
  }
}
