package dev.linkstage.download;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Fuzz;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

public class DownloadMirrorTest {
  @Rule public final Sandbox sandbox = new Sandbox();
  private final SampleDownloads downloads = new SampleDownloads(sandbox);
  private Path mirror;
  private DownloadSpec geo;

  @Before
  public void setUp() {
    mirror = sandbox.path("the 100% mirror");
    downloads.mirror = Optional.of(parse(mirror.toString()));
    downloads.sh("echo right > geo.h");
    geo = downloads.spec("geo.h");
  }

  private DownloadMirror parse(String text) {
    return DownloadMirror.parse(text, sandbox.path(""), sandbox::path);
  }

  private void fetch(DownloadSpec download) {
    new Downloads(
            List.of(download),
            downloads.file(""),
            new SharedCache(sandbox.path("other cache")),
            downloads,
            Log.NONE)
        .fetch(download);
  }

  @Test
  public void anArtifactWithAChecksumComesFromTheMirrorToo() {
    DownloadSpec artifact =
        new DownloadSpec("upstream", List.of(), "g:geo.h:1:h", geo.sha256(), List.of());
    fetch(artifact);
    downloads.sh("rm geo.h");
    assertEquals("right\n", Text.read(downloads.folder(artifact).resolve("geo.h-1.h")));
  }

  @Test
  public void aDamagedCopyIsPassedOverAndFetchMendsIt() {
    FileTrees.write(mirror.resolve(geo.sha256()), "wrong\n");
    assertEquals("right\n", Text.read(downloads.folder(geo).resolve("geo.h")));
    assertTrue(downloads.messages.toString().contains("it is damaged"));
    fetch(geo);
    assertEquals(List.of(geo.sha256()), Tools.tree(mirror));
    assertEquals("right\n", Text.read(mirror.resolve(geo.sha256())));
  }

  @Test
  public void theErrorNeverOffersTheChecksumOfADamagedCopy() {
    FileTrees.write(mirror.resolve(geo.sha256()), "wrong\n");
    downloads.sh("rm geo.h");
    assertFalse(
        assertError(
                () -> downloads.folder(geo),
                geo.sha256() + " in the downloadMirror: it is damaged",
                "file:geo.h: no such file")
            .contains("<sha256>"));
  }

  @Test
  public void fetchFailsIfItCannotFillTheMirror() {
    FileTrees.write(mirror, "not a folder");
    assertError(() -> fetch(geo), "cannot add a file to the mirror");
  }

  @Test
  public void theChecksumGoesBeforeAQuery() {
    assertEquals("https://example.org/ab", parse("https://example.org").url("ab"));
    assertEquals("https://example.org/m/ab?t=/", parse("https://example.org/m//?t=/").url("ab"));
    assertEquals(parse(mirror.toString()), parse(mirror.toUri().toString()));
    assertError(() -> parse("ftp://example.org"), "downloadMirror", "not a valid");
    assertError(() -> parse("${mirror}"), "downloadMirror", "not set");
    Fuzz.text(
        List.of("https://example.org:8443/a b/?x=1#y"),
        text -> {
          if (text.startsWith("https://")) {
            assertTrue(text, Urls.remote(parse(text).url("ab")).getPath().endsWith("/ab"));
          }
        });
  }
}
