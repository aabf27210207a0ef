package dev.linkstage.install;

import dev.linkstage.install.prefix.Digest;
import dev.linkstage.install.prefix.Stat;
import dev.linkstage.state.ContentStamp;
import dev.linkstage.state.Memo;
import dev.linkstage.support.Checksum;
import dev.linkstage.support.Log;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Cached result of the last install of these variants, by library. It lets the next install skip a
 * library after a {@code stat} of each of its files.
 */
record LastInstall(Map<String, Entry> libraries) {
  /**
   * One installed library.
   *
   * @param key its key from {@link InstallKeys}
   * @param stamp a checksum of the stamps of the installed files
   * @param content a checksum of their modes and content
   * @param paths the installed files, relative to the prefix
   */
  record Entry(String key, long stamp, long content, List<String> paths) {
    /**
     * @param digests of the files that the install has just written or verified
     * @param reactor a cache shared by the modules, so that each content is read once
     */
    static Entry take(
        Path root,
        String key,
        Collection<String> paths,
        Map<String, Digest> digests,
        Map<String, String> reactor) {
      Checksum content = new Checksum();
      for (String path : paths) {
        Digest digest = digests.get(path);
        content.add(
            digest == null
                ? readContent(root.resolve(path))
                : reactor.computeIfAbsent(
                    "content " + digest.isLink() + digest.mode() + " " + digest.value(),
                    unknown -> readContent(root.resolve(path))));
      }
      return new Entry(key, checksum(stamps(root, paths)), content.value(), List.copyOf(paths));
    }

    /**
     * The entry to keep if the library's files are unchanged; null if they are not. Another
     * module's hard link changes only a file's ctime, as does an edit that keeps size and date, so
     * the content decides when a stamp has changed.
     *
     * @param reactor a cache shared by the modules, so that each hard-linked file is read once
     */
    @Nullable Entry recheck(Path root, Map<String, String> reactor) {
      List<String> stamps = stamps(root, paths);
      long stampNow = checksum(stamps);
      if (stampNow == stamp) {
        return this;
      }
      Checksum contentNow = new Checksum();
      for (int i = 0; i < paths.size(); i++) {
        String path = paths.get(i);
        contentNow.add(
            reactor.computeIfAbsent(
                "installed " + stamps.get(i) + " " + path,
                unknown -> readContent(root.resolve(path))));
      }
      return contentNow.value() == content ? new Entry(key, stampNow, content, paths) : null;
    }

    private static List<String> stamps(Path root, Collection<String> paths) {
      List<String> stamps = new ArrayList<>();
      for (String path : paths) {
        stamps.add(ContentStamp.ofOutput(root.resolve(path)));
      }
      return stamps;
    }

    private static long checksum(List<String> stamps) {
      Checksum sum = new Checksum();
      stamps.forEach(sum::add);
      return sum.value();
    }

    /** A folder cannot be hard-linked, so its stamp stands for its content. */
    private static String readContent(Path file) {
      Stat stat = Stat.of(file, LinkOption.NOFOLLOW_LINKS);
      if (stat.type() == Stat.Type.FILE) {
        return stat.mode() + " " + Checksum.of(file);
      }
      Digest link = Digest.of(file, stat);
      return link == null ? ContentStamp.ofOutput(file) : "link to " + link.value();
    }
  }

  /** Each set of variants has its own memo, so switching between grades reinstalls nothing. */
  static Memo memo(InstallRequest request, Log log) {
    String name = Checksum.hex(request.root() + " " + request.layouts() + request.variants());
    return new Memo("install", request.stateDirectory().resolve("install").resolve(name), log);
  }
}
