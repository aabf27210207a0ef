package dev.linkstage.lock;

import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Variant;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** Collects the inputs of a module, and writes them in place of its last lock. */
public final class LockUpdate {
  private final Path file;
  private final String before;
  private final Map<LockedInput, String> old;
  private final SortedMap<LockedInput, String> checksums = new TreeMap<>();

  private LockUpdate(Path file, String before) {
    this.file = file;
    this.before = before;
    old = LockFormat.salvage(before, file.toString());
  }

  public static LockUpdate in(Path module) {
    Path file = module.resolve(LockFormat.FILE);
    return new LockUpdate(file, Files.exists(file) ? Text.read(file) : "");
  }

  public void add(LockedInput input, String sha256) {
    checksums.put(input, sha256);
  }

  /** Adds to what the library's features may be. */
  public void add(Coordinates library, LockedFeatures features) {
    checksums.merge(
        LockedInput.features(library),
        features.toString(),
        (earlier, unused) -> LockedFeatures.parse(earlier).orElseThrow().plus(features).toString());
  }

  /** Keeps the line that the last lock has for an input, if its jar is still the same. */
  public void keep(LockedInput input, LockedInput jar) {
    String earlier = old.get(input);
    if (earlier != null && Objects.equals(old.get(jar), checksums.get(jar))) {
      checksums.put(input, earlier);
    }
  }

  public boolean has(LockedInput input) {
    return checksums.containsKey(input);
  }

  /** The variants that the last lock has of any version, which other machines may have added. */
  public List<Variant> earlierVariants(Coordinates library) {
    return old.keySet().stream()
        .filter(input -> input.name().equals(library.target().toString()))
        .flatMap(input -> input.variant().stream())
        .toList();
  }

  /** Logs each change. A file that a checkout gave other line ends stays as it is. */
  public void write(Log log) {
    String text = LockFormat.write(checksums);
    if (before.lines().toList().equals(text.lines().toList())) {
      log.info(file + " is up to date");
      return;
    }
    old.keySet().stream()
        .filter(input -> !checksums.containsKey(input))
        .forEach(input -> log.info("Removed " + input));
    checksums.forEach(
        (input, sha256) -> {
          String earlier = old.get(input);
          if (input.isFeatures() && !sha256.equals(earlier)) {
            log.info((earlier == null ? "Added " : "Changed ") + input + " " + sha256);
          } else if (earlier == null) {
            log.info("Added " + input);
          } else if (!earlier.equals(sha256)) {
            boolean isRelease =
                !input.version().equals("-") && !input.version().endsWith("SNAPSHOT");
            log.write(
                isRelease ? Log.Level.WARN : Log.Level.INFO,
                "Changed " + input + (isRelease ? ", though its version is the same" : ""));
          }
        });
    FileTrees.write(file, text);
    int files = (int) checksums.keySet().stream().filter(input -> !input.isFeatures()).count();
    log.info("Wrote " + file + ", with " + Text.count(files, "checksum"));
  }
}
