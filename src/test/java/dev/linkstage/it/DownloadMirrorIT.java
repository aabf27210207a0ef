package dev.linkstage.it;

import static dev.linkstage.it.TinyLibraries.program;
import static org.junit.Assert.assertEquals;

import com.sun.net.httpserver.HttpServer;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.Sha256;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.junit.Rule;
import org.junit.Test;

/** A firm builds a dependency from its recipe, though the download's own server is gone. */
public class DownloadMirrorIT {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void fetchFillsAMirrorThatServesADependencysDownload() throws IOException {
    String source = "int geo(void) { return 7; } // " + UUID.randomUUID() + "\n";
    FileTrees.write(sandbox.path("www/upstream/geo.c"), source);
    String sha256 = Sha256.of(sandbox.path("www/upstream/geo.c"));
    Path cached =
        Maven.standard().repository().resolve(".cache/linkstage/downloads-1/files/" + sha256);
    HttpServer server = serve(sandbox.path("www"));
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    try {
      Project geo =
          sandbox
              .project("geo")
              .file("src/main/include/geo.h", "int geo(void);\n")
              .configure(
                  """
                  <sources>$upstream/geo.c</sources><publishSources>true</publishSources>
                  <downloads><download>
                    <url>%s/upstream/geo.c</url><sha256>%s</sha256><cpe>cpe:2.3:a:example:geo:1.3</cpe>
                  </download></downloads>
                  """
                      .formatted(url, sha256));
      geo.mvn("install");
      Project app =
          program(sandbox.project("app"), "geo()", "geo")
              .dependsOn(geo)
              .goals("sbom")
              .configure("<fromSource>missing</fromSource><grades>debug</grades>");
      app.mvn("linkstage:fetch", "-Dlinkstage.downloadMirror=" + sandbox.path("www/mirror"));
      assertEquals(List.of(sha256), Tools.tree(sandbox.path("www/mirror")));

      FileTrees.delete(sandbox.path("www/upstream"));
      Files.delete(cached);
      app.mvn("linkstage:fetch", "package", "-Dlinkstage.downloadMirror=" + url + "/mirror/")
          .has("Took geo.c from the downloadMirror");
      assertEquals("7", TinyLibraries.runBuilt(app, "debug"));
      assertEquals(
          List.of("cpe:2.3:a:example:geo:1.3:*:*:*:*:*:*:*"),
          Json.read(app.path("target/app-1.0-native-cyclonedx.json")).objects("components").stream()
              .map(component -> component.optionalString("cpe"))
              .filter(Objects::nonNull)
              .toList());
    } finally {
      server.stop(0);
    }
  }

  private static HttpServer serve(Path folder) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            Path file = folder.resolve(exchange.getRequestURI().getPath().substring(1));
            if (Files.isRegularFile(file)) {
              exchange.sendResponseHeaders(200, Files.size(file));
              Files.copy(file, exchange.getResponseBody());
            } else {
              exchange.sendResponseHeaders(404, -1);
            }
          }
        });
    server.start();
    return server;
  }
}
