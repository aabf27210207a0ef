package dev.linkstage.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Looks for texts in a file of any kind and size. */
public final class ByteSearch {
  private static final int PIECE = 1 << 16;

  private ByteSearch() {}

  /** Those of the texts that occur in the file, in UTF-8. */
  public static Set<String> find(Path file, Collection<String> texts) {
    Set<String> found = new HashSet<>();
    int overlap = texts.stream().mapToInt(text -> text.getBytes(UTF_8).length).max().orElse(0);
    byte[] buffer = new byte[PIECE + overlap];
    try (InputStream in = Files.newInputStream(file)) {
      int kept = 0;
      for (int n = in.readNBytes(buffer, 0, PIECE); n > 0; n = in.readNBytes(buffer, kept, PIECE)) {
        int end = kept + n;
        String piece = new String(buffer, 0, end, StandardCharsets.ISO_8859_1);
        for (String text : texts) {
          if (piece.contains(Latin1.of(text.getBytes(UTF_8)))) {
            found.add(text);
          }
        }
        kept = Math.min(overlap, end);
        System.arraycopy(buffer, end - kept, buffer, 0, kept);
      }
    } catch (IOException e) {
      throw LinkstageException.io("read", file, e);
    }
    return found;
  }
}
