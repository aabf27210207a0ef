package dev.linkstage.download;

import dev.linkstage.model.PublicUrls;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/**
 * A folder or server that is asked first for every download. A file's name there is its SHA-256.
 */
public sealed interface DownloadMirror {
  String PARAMETER = "downloadMirror";

  /** The URL of the file that has this checksum. */
  String url(String sha256);

  /** Adds a file whose checksum is known to be right, if the mirror is a folder. */
  void add(Path file, Log log);

  /**
   * Reads the parameter.
   *
   * @param folder resolves a path as the pom's other paths are resolved
   */
  static DownloadMirror parse(String text, Path baseDirectory, Function<String, Path> folder) {
    if (!PublicUrls.isFile(text) && !text.contains("://") && !text.contains("${")) {
      return new Folder(folder.apply(text));
    }
    Urls.check(PARAMETER, text);
    return PublicUrls.isFile(text)
        ? new Folder(Urls.file(text, baseDirectory))
        : new Server(Urls.remote(text).toString());
  }

  /** A mirror on a file system. */
  record Folder(Path path) implements DownloadMirror {
    @Override
    public String url(String sha256) {
      return path.resolve(sha256).toUri().toString();
    }

    @Override
    public void add(Path file, Log log) {
      Path copy = path.resolve(Sha256.of(file));
      if (Files.isRegularFile(copy) && FileTrees.sameContent(file, copy)) {
        return;
      }
      try {
        FileTrees.copy(file, copy);
      } catch (LinkstageException e) {
        throw LinkstageException.of(
            e,
            "%s: the goal fetch cannot add a file to the mirror. %s\nName a folder that you may write to, or turn the mirror off with -Dlinkstage.%s=.",
            PARAMETER,
            e.getMessage(),
            PARAMETER);
      }
      log.info("Added " + copy);
    }
  }

  /** A mirror behind HTTP. The URL may end in a query, such as a storage service's token. */
  record Server(String base) implements DownloadMirror {
    @Override
    public String url(String sha256) {
      return base.replaceFirst("/*(?=[?#]|\\z)", "/" + sha256);
    }

    @Override
    public void add(Path file, Log log) {
      log.debug("Only a folder is filled, and " + PARAMETER + " is a server");
    }
  }
}
