package dev.linkstage.state;

import dev.linkstage.support.Sha256;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** No one can tell which programs a script has run, so any change among them counts. */
public final class PathPrograms {
  private PathPrograms() {}

  /** A digest of the first program of each name. A package gives a file one date everywhere. */
  public static String digest(List<Path> folders) {
    Map<String, String> first = new TreeMap<>();
    for (Path folder : folders) {
      for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
        if (!first.containsKey(file.getName()) && file.isFile()) {
          first.put(file.getName(), file.length() + " " + file.lastModified());
        }
      }
    }
    return Sha256.of(first.toString());
  }
}
