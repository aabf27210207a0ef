package dev.linkstage.download;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.Rule;
import org.junit.Test;

public class RemoteCacheTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  private final List<String> warnings = new ArrayList<>();

  private RemoteCache cache(String url, boolean writes) {
    return new RemoteCache(
        url,
        sandbox.path("module"),
        writes,
        entry -> new HttpSettings("id", null, Map.of(), any -> Optional.empty()),
        new RemoteCache.Health(new AtomicInteger(), new AtomicLong(100)),
        (level, message) -> warnings.add(level == Log.Level.WARN ? message : "not a warning"));
  }

  private void assertOneWarning(String url, String reason) {
    warnings.clear();
    RemoteCache cache = cache(url + "/cache?token=hush", true);
    Path file = sandbox.path("file");
    FileTrees.write(file, "content");
    for (int i = 0; i < 3; i++) {
      assertFalse(cache.get("a.zip", sandbox.path("got")));
      assertFalse(cache.put("a.zip", file));
    }
    assertEquals(
        List.of("remoteCache: " + url + "/cache is not used in the rest of this run: " + reason),
        warnings);
  }

  @Test
  public void anAbsentOrSilentServerCostsOneWarningWithoutTheToken() throws IOException {
    assertOneWarning("http://127.0.0.1:" + Tools.freePort(), "Connection refused.");
    try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      assertOneWarning("http://127.0.0.1:" + silent.getLocalPort(), "it is too slow.");
    }
  }

  @Test
  public void aFolderIsWrittenOnlyWhenAsked() {
    Path file = sandbox.path("file");
    FileTrees.write(file, "content");
    assertFalse(cache("file:team", false).put("a.zip", file));
    assertFalse(cache("file:team", false).get("a.zip", sandbox.path("got")));
    assertTrue(warnings.toString(), warnings.remove(0).contains("there is no folder"));

    assertTrue(cache("file:team", true).put("a.zip", file));
    RemoteCache reader = cache(sandbox.path("module/team").toUri().toString(), false);
    assertFalse(reader.get("b.zip", sandbox.path("got")));
    assertTrue(reader.get("a.zip", sandbox.path("got")));
    assertEquals("content", Text.read(sandbox.path("got")));
    assertEquals(List.of(), warnings);
  }

  @Test
  public void aBadUrlIsRefusedWithoutItsPassword() {
    for (String url : List.of("https://me:hush@example.org/", "s3://bucket?hush", "${unset}")) {
      String message = assertThrows(LinkstageException.class, () -> cache(url, false)).getMessage();
      assertTrue(message, message.startsWith("remoteCache") && !message.contains("hush"));
    }
  }
}
