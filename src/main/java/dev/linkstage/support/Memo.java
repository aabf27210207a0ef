package dev.linkstage.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value that is kept in a file for as long as its key and its {@link Observations} hold. It is
 * only a cache: a file that cannot be read is as good as none.
 */
public final class Memo {
  private static final String HEADER = "linkstage memo 1 ";

  private final Path file;
  private final String key;

  /** {@code inputs} are all that decides the value, apart from what is observed. */
  public Memo(Path file, @Nullable Object... inputs) {
    this.file = file;
    this.key = Snapshots.digest(inputs);
  }

  /** Keeps a value that {@link Snapshots} can write, unless the work that made it gave up. */
  public void keep(Record value, Observations observations) {
    Optional<String> observed = observations.text();
    if (observed.isPresent()) {
      String body = Snapshots.write(value) + "\0\0" + observed.get();
      FileTrees.write(file, head(body) + body);
    }
  }

  public void forget() {
    FileTrees.delete(file);
  }

  public <T extends Record> Optional<T> recall(Class<T> type) {
    return recall(type, Optional::of);
  }

  /**
   * What {@code use} makes of the value. It runs while the observations are checked, so it may meet
   * a value that no longer holds. Then its result, or its failure, is dropped.
   */
  public <T extends Record, R> Optional<R> recall(Class<T> type, Function<T, Optional<R>> use) {
    Recheck check;
    T value;
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > Text.MAX_BYTES) {
        return Optional.empty();
      }
      String text = new String(Files.readAllBytes(file), UTF_8);
      String body = text.substring(text.indexOf('\n') + 1);
      if (!text.startsWith(head(body))) {
        return Optional.empty();
      }
      int split = body.indexOf("\0\0");
      check = Recheck.start(body.substring(split + 2));
      value = type.cast(Snapshots.read(body.substring(0, split)));
    } catch (IOException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ClassCastException e) {
      return Optional.empty();
    }
    Optional<R> made;
    try {
      made = value == null ? Optional.empty() : use.apply(value);
    } catch (LinkstageException e) {
      if (check.holds()) {
        throw e;
      }
      return Optional.empty();
    }
    return made.isPresent() && check.holds() ? made : Optional.empty();
  }

  private String head(String body) {
    return HEADER + key + " " + Crc64.hex(body) + "\n";
  }
}
