package dev.linkstage.it;

import static dev.linkstage.it.FeatureModules.link;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Features of libraries that come from a repository, as binaries or as sources. */
public class PublishedFeaturesIT {
  private static final String MISSING = "-Dlinkstage.fromSource=missing";
  private static final String PUBLISH = "<publishSources>true</publishSources>";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void aConsumerGetsExactlyTheSetThatItsGraphAsksFor() {
    Project top = sandbox.project("top");
    FeatureModules libraries = FeatureModules.net(top, PUBLISH);
    Project net = libraries.net();
    Project mid = libraries.user(top, "mid").configure(PUBLISH);
    Project web = libraries.user(top, "web").configure(PUBLISH + link("net", "http2"));
    FeatureModules.says(top.module("frames2", "frames").version("2.0"), "frames", "frames2");
    Project sealed = libraries.user(top, "sealed").configure("<prefer>static</prefer>");
    top.mvn("install");

    Project apps = sandbox.project("apps");
    Project plain = FeatureModules.app(apps, "plain").dependsOn(net, mid);
    Project more = FeatureModules.app(apps, "more").dependsOn(net, mid, web);
    more.extra(
        "<dependencyManagement><dependencies><dependency><groupId>%s</groupId><artifactId>frames</artifactId><version>2.0</version></dependency></dependencies></dependencyManagement>"
            .formatted(net.groupId()));
    more.goals("sbom");
    Project less = FeatureModules.app(apps, "less").dependsOn(net, mid);
    less.configure(link("net", "-tls"));

    apps.attempt("install", "-fae")
        .failedWith(
            "is published with the feature tls, but this build needs it with the features http2, tls",
            "more -> web asks for http2",
            "less drops tls",
            MISSING);
    assertEquals("crypt -", plain.run("app"));

    // The libraries of the features that are off may be gone altogether.
    Path group = Maven.standard().repository().resolve(net.groupId().replace('.', '/'));
    FileTrees.delete(group.resolve("frames/1.0"));
    apps.mvn("linkstage:lock", "install", MISSING)
        .has("mid:1.0 was built with the feature tls of net, but this build has no features")
        .has("features of net: tls (default), http2 (asked for by web)");
    assertEquals("crypt frames2", more.run("app"));
    assertEquals(
        List.of("http2", "tls"),
        Json.read(more.path("target/more-1.0-native-cyclonedx.json")).objects("components").stream()
            .flatMap(component -> component.objects("properties").stream())
            .filter(property -> property.string("name").equals("linkstage:feature"))
            .map(property -> property.string("value"))
            .toList());
    assertEquals("- -", less.run("app"));
    assertFalse(Files.exists(less.installed("lib", "release", "libcrypt1.so")));
    assertFalse(Files.exists(group.resolve("frames/1.0")));
    assertEquals(List.of("http2,tls"), locked(more));
    assertEquals(List.of("-"), locked(less));
    assertFalse(less.read("linkstage.lock").contains("crypt1"));
    assertTrue(more.read("linkstage.lock").contains("frames 2.0 jar"));

    plain.configure(
        "<links><link><dependency>net</dependency><features>http2, -tls</features></link></links>");
    FeatureModules.app(apps, "lost").dependsOn(net, sealed).configure(link("net", "-tls"));
    FeatureModules.app(apps, "copied").dependsOn(net, sealed).configure(link("net", "tiny"));
    apps.attempt("compile", "-fae", MISSING)
        .failedWith("net:1.0 with the feature tls, but the build has it with the feature http2")
        .has("Cannot build lost", "It may call what is missing")
        .has("Cannot build copied", "The shared library of sealed holds a copy of the old code");
  }

  private static List<String> locked(Project module) {
    return module
        .read("linkstage.lock")
        .lines()
        .filter(line -> line.contains(" features "))
        .map(line -> line.replaceFirst(".* ", ""))
        .toList();
  }
}
