package dev.linkstage.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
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
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > Text.MAX_BYTES) {
        return Optional.empty();
      }
      String text = new String(Files.readAllBytes(file), UTF_8);
      String body = text.substring(text.indexOf('\n') + 1);
      int split = body.indexOf("\0\0");
      return text.startsWith(head(body)) && Observations.hold(body.substring(split + 2))
          ? Optional.ofNullable(type.cast(Snapshots.read(body.substring(0, split))))
          : Optional.empty();
    } catch (IOException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ClassCastException e) {
      return Optional.empty();
    }
  }

  private String head(String body) {
    return HEADER + key + " " + Crc64.hex(body) + "\n";
  }
}
