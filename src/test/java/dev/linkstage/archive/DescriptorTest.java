package dev.linkstage.archive;

import static dev.linkstage.testing.Errors.assertError;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.testing.Fuzz;
import dev.linkstage.testing.SampleLibrary;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Variants;
import dev.linkstage.testing.Zips;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.Rule;
import org.junit.Test;

public class DescriptorTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void aLibrarySurvivesJson() {
    SampleLibrary sample = new SampleLibrary(sandbox.path("geo"));
    for (Library library :
        List.of(
            sample.library(SampleLibrary.RELEASE),
            sample.library(SampleLibrary.WINDOWS),
            Library.empty(SampleLibrary.GEO, "geo", SampleLibrary.RELEASE))) {
      String text =
          Json.write(LibraryJson.write(library, path -> FileTrees.relative(sample.base, path)));
      assertFalse(text, text.contains(sample.base.toString()));
      assertEquals(library, LibraryJson.read(Json.parse(text, "test"), sample.base::resolve));
    }
  }

  @Test
  public void damagedDescriptorsAndLibrariesGetOurOwnError() throws IOException {
    SampleLibrary sample = new SampleLibrary(sandbox.path("geo"));
    Packer.Packed packed = sample.pack(SampleLibrary.RELEASE);
    Fuzz.text(
        List.of(
            new String(Zips.read(packed.main()).get(ArchiveKind.MAIN.descriptor()), UTF_8),
            new String(
                Zips.read(packed.variants().get(SampleLibrary.RELEASE))
                    .get(ArchiveKind.VARIANT.descriptor()),
                UTF_8)),
        text -> Descriptor.parse(text, "test"));
    Fuzz.text(
        List.of(
            LibraryJson.write(sample.library(SampleLibrary.WINDOWS), FileTrees::name).toString()),
        text -> LibraryJson.read(Json.parse(text, "test"), Path::of));
  }

  @Test
  public void featuresAreReadAsWrittenOrRefused() {
    String text =
        """
        {"features": [{"name": "tls", "on": true, "default": true, "dependencies": ["g:ssl"], "conflicts": ["tiny"]}, {"name": "tiny"}],
         "featureLinks": [{"dependency": "ssl", "features": ["fips", "-legacy"], "when": "LEVEL > 1"}],
         "featureSymbols": {"LEVEL": "2"}}
        """;
    JsonObject written = new JsonObject();
    FeatureJson.write(written, FeatureJson.manifest(Json.parse(text, "test")));
    assertEquals(JsonParser.parseString(text), written);
    assertError(
        () -> FeatureJson.manifest(Json.parse(text.replace("tls", "a;b"), "test")),
        "'a;b' is not a feature's name");
    Fuzz.text(List.of(text), damaged -> FeatureJson.manifest(Json.parse(damaged, "test")));
  }

  @Test
  public void aNewerFormatIsRefusedBeforeAnythingElseIsRead() {
    assertError(
        () -> Descriptor.parse("{\"format\": 3, \"files\": 7}", "x.jar"),
        "x.jar has format 3",
        "Upgrade linkstage-maven-plugin");
  }

  @Test
  public void tooManyFilesAreRefused() {
    assertError(
        () ->
            Descriptor.parse(
                "{\"format\": 1, \"files\": [{}" + ",{}".repeat(Descriptor.MAX_FILES) + "]}",
                "x.jar"),
        "limit of 50000 files");
  }

  @Test
  public void aClassifierHasNoDotAndNamesItsVariant() {
    assertEquals("debug-asan-x86_64-w64-mingw32", Classifiers.of(SampleLibrary.WINDOWS));
    for (Variant variant :
        List.of(
            SampleLibrary.RELEASE,
            SampleLibrary.WINDOWS,
            Variants.of("asm_fast.gc.debug", "arm64-apple-macos"),
            Variants.of("release.arm", "arm-linux-gnueabihf"))) {
      assertEquals(Optional.of(variant), Classifiers.parse(Classifiers.of(variant)));
    }
    assertEquals(Optional.empty(), Classifiers.parse("test-sources"));
    Fuzz.text(List.of(Classifiers.of(SampleLibrary.WINDOWS)), Classifiers::parse);
  }

  @Test
  public void outputTimestampIsReadAsMavenDoes() {
    assertEquals("2030-01-31T10:00", EntryTime.parse("2030-01-31T12:00:00+02:00").toString());
    assertEquals("2001-09-09T01:46:40", EntryTime.parse("1000000000").toString());
    for (String early : Arrays.asList(null, "a", "10")) {
      assertEquals("1980-02-01T00:00", EntryTime.parse(early).toString());
    }
    assertError(
        () -> EntryTime.parse("yesterday"),
        "project.build.outputTimestamp: 'yesterday' is not a time");
    Fuzz.text(List.of("2030-01-31T12:00:00+02:00", "1000000000"), EntryTime::parse);
  }
}
