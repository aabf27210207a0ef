package dev.linkstage.state;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

public class ResultCacheTest {
  private static final int LIMIT = 100_000;

  @Rule public final Sandbox sandbox = new Sandbox();

  private ResultCache cache() {
    return new SharedCache(sandbox.path("cache")).withResults(LIMIT, null, Log.NONE).results();
  }

  private void store(String key, String content) {
    Path file = sandbox.path(UUID.randomUUID().toString());
    FileTrees.write(file, content);
    ResultCache cache = cache();
    cache.store(key, "", "about " + key, List.of(file));
    cache.trim();
  }

  private Optional<String> find(String key) {
    Path file = sandbox.path(UUID.randomUUID().toString());
    return cache()
        .find(
            key,
            entry -> {
              entry.extract(List.of(file));
              return Optional.of(entry.description() + ": " + Text.read(file));
            });
  }

  private List<Path> entries() {
    return FileTrees.walk(sandbox.path("cache"), folder -> false).stream()
        .filter(file -> file.toString().endsWith(".zip"))
        .toList();
  }

  @Test
  public void theCacheStaysWithinItsSizeAndKeepsWhatIsUsed() {
    store("kept", "k");
    for (int i = 0; i < 30; i++) {
      entries().forEach(file -> file.toFile().setLastModified(file.toFile().lastModified() - 9000));
      assertTrue(find("kept").isPresent());
      store("key" + i, "x".repeat(10_000));
      assertTrue(entries().stream().mapToLong(file -> file.toFile().length()).sum() <= LIMIT);
    }
    assertEquals(Optional.empty(), find("key0"));
    assertTrue(find("key29").isPresent());

    store("huge", "x".repeat(LIMIT));
    assertEquals(Optional.empty(), find("huge"));
    assertTrue(find("key29").isPresent());
  }

  @Test
  public void anEntryWithAnyDamageIsWholeOrAMiss() {
    store("key", "content");
    Path entry = entries().get(0);
    byte[] whole = Text.bytes(entry);
    Random random = new Random(Long.getLong("fuzz.seed", 1));
    int misses = 0;
    for (int at = 0; at < whole.length; at++) {
      byte[] altered = whole.clone();
      altered[at] ^= (byte) (1 + random.nextInt(255));
      for (byte[] bytes : List.of(altered, Arrays.copyOf(whole, at))) {
        FileTrees.write(entry, bytes);
        Optional<String> found = find("key");
        assertEquals("about key: content", found.orElse("about key: content"));
        misses += found.isEmpty() ? 1 : 0;
      }
    }
    assertTrue(misses > whole.length);

    FileTrees.write(sandbox.path("cache/results-1/other").resolve(entry.getFileName()), whole);
    assertEquals(Optional.empty(), find("other"));
  }

  @Test
  public void buildsThatRunAtOnceSeeOnlyWholeEntries() {
    store("key", "0".repeat(20_000));
    IntStream.range(0, 100)
        .parallel()
        .forEach(
            i -> {
              store("key", String.valueOf(i % 10).repeat(20_000));
              String found = find("key").orElseThrow();
              assertEquals("about key: " + found.substring(11, 12).repeat(20_000), found);
            });
  }
}
