package dev.linkstage.state;

import dev.linkstage.support.FileTrees;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Shares all the entries that one build uses as a single entry of the team's store. The build then
 * runs on every machine, and checks each result as it checks its own.
 */
public final class ResultBundle {
  private static final String NAME = "[0-9a-f]{40}/[0-9a-f]{16}\\.zip";

  private final Set<String> used = new ConcurrentSkipListSet<>();
  private volatile boolean grown;

  private ResultBundle() {}

  /**
   * Runs a build with the results that the team has under this key, and uploads its own if they are
   * more.
   *
   * @param subject the build, for messages
   */
  public static <T> T around(
      SharedCache cache, String key, String subject, Function<SharedCache, T> build) {
    ResultCache results = cache.results();
    if (results == null) {
      return build.apply(cache);
    }
    String about = "the compiled files of " + subject;
    boolean known =
        results.findRemote(key, about, entry -> unpack(entry, cache, results)).isPresent();

    ResultBundle bundle = new ResultBundle();
    T built = build.apply(new SharedCache(cache.root(), results.noting(bundle)));
    if (bundle.grown || (!known && !bundle.used.isEmpty())) {
      Path root = cache.folder(SharedCache.Bucket.RESULTS);
      results.upload(
          key,
          about,
          String.join("\n", bundle.used),
          bundle.used.stream().map(root::resolve).toList());
    }
    return built;
  }

  void note(String key, Path entry, boolean isNew) {
    String name = key + "/" + FileTrees.name(entry);
    if (name.matches(NAME)) {
      used.add(name);
      if (isNew) {
        grown = true;
      }
    }
  }

  private static Optional<Boolean> unpack(CacheEntry entry, SharedCache cache, ResultCache results)
      throws IOException {
    List<String> names = entry.description().lines().toList();
    if (!names.stream().allMatch(name -> name.matches(NAME))) {
      throw new CacheEntry.Damaged("it names a file outside the cache");
    }
    Path scratch = cache.use(SharedCache.Bucket.SCRATCH, UUID.randomUUID().toString());
    try {
      List<Path> files =
          IntStream.range(0, names.size()).mapToObj(i -> scratch.resolve("" + i)).toList();
      entry.extract(files);
      for (int i = 0; i < names.size(); i++) {
        results.keep(files.get(i), names.get(i));
      }
      results.trim();
      return Optional.of(true);
    } finally {
      FileTrees.delete(scratch);
    }
  }
}
