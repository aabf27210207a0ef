package dev.linkstage.release;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.linkstage.model.Built;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Origin;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.Json;
import dev.linkstage.testing.SampleLibrary;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Specs;
import dev.linkstage.testing.Variants;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.Rule;
import org.junit.Test;

/** The components of an SBOM, and its graph. */
public class SbomTest {
  private static final String SHA256 = "a".repeat(64);

  @Rule public final Sandbox sandbox = new Sandbox();

  private String sbom(Origin.Source... sources) {
    ModuleSpec spec = new Specs("geo", sandbox.path("geo")).build();
    Library geo =
        Library.empty(SampleLibrary.GEO, "geo", Variants.LINUX_RELEASE)
            .withOrigin(new Origin(List.of("MIT", "Our terms"), List.of(sources), List.of()));
    return new Sbom(spec).text(List.of(Shipped.own(new Built(geo, Libraries.NONE))));
  }

  private static Origin.Source download(String... urls) {
    return new Origin.Source("upstream", List.of(urls), null, SHA256, List.of(), null);
  }

  private Json component(Origin.Source source) {
    return Json.parse(sbom(source), "sbom").objects("components").get(0);
  }

  @Test
  public void aDownloadIsNamedAfterItsFile() {
    Map.of(
            "https://example.org/zlib-1.3.1.tar.gz", "zlib 1.3.1",
            "https://example.org/archive/v1.9.4.zip", "geo 1.9.4",
            "https://example.org/stb_image.h", "stb_image.h null",
            "file:vendor/lz4_1.9.tgz", "lz4 1.9")
        .forEach(
            (url, expected) -> {
              Json component = component(download(url));
              assertEquals(
                  expected, component.string("name") + " " + component.optionalString("version"));
            });
    assertEquals(
        "pkg:maven/g/a@1?classifier=linux&type=zip",
        component(new Origin.Source("a", List.of(), "g:a:1:zip:linux", SHA256, List.of(), null))
            .string("purl"));
  }

  @Test
  public void noTokenOrFolderOfAnEarlierReleaseIsRepeated() {
    Origin.Source source =
        download("file:/home/me/z-1.3.tgz", "https://example.org/z-1.3.tgz?token=secret");
    assertFalse(sbom(source), sbom(source).matches("(?s).*(secret|home|file:).*"));
    assertEquals(
        "pkg:generic/z@1.3?checksum=sha256:"
            + SHA256
            + "&download_url=https%3A%2F%2Fexample.org%2Fz-1.3.tgz",
        component(source).string("purl"));
  }

  @Test
  public void eachComponentHasAnEntryInTheGraph() {
    Json sbom = Json.parse(sbom(download("https://example.org/z-1.3.tgz")), "sbom");
    String leaf = sbom.objects("components").get(0).string("bom-ref");
    assertEquals(
        Map.of("pkg:maven/org.example/geo@1.0", List.of(leaf), leaf, List.of()),
        sbom.objects("dependencies").stream()
            .collect(
                Collectors.toMap(node -> node.string("ref"), node -> node.strings("dependsOn"))));
  }

  @Test
  public void onlyAKnownLicenceIsAnSpdxId() {
    List<Json> licenses =
        Json.parse(sbom(), "sbom").object("metadata").object("component").objects("licenses");
    assertEquals("MIT", licenses.get(0).object("license").string("id"));
    assertEquals("Our terms", licenses.get(1).object("license").string("name"));
  }
}
