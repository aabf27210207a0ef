package dev.linkstage.external.installed;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Names;
import dev.linkstage.model.Role;
import dev.linkstage.support.FileTrees;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.codehaus.plexus.util.MatchPattern;
import org.jspecify.annotations.Nullable;

/**
 * The files that one build installed, by their paths in its prefix. {@code lib64} counts as {@code
 * lib}.
 */
public record InstalledTree(Path prefix, Map<String, Path> files) {
  private static final List<String> DOCUMENTATION =
      List.of("share/man", "share/doc", "share/info", "share/gtk-doc", "man", "doc", "info");

  public static InstalledTree read(Path prefix) {
    Map<String, Path> files = new TreeMap<>();
    for (Path file : FileTrees.walk(prefix, folder -> false)) {
      files.putIfAbsent(
          FileTrees.relative(prefix, file)
              .replaceFirst("^lib(32|64)/", "lib/")
              .replaceFirst("^sbin/", "bin/"),
          file);
    }
    return new InstalledTree(prefix, files);
  }

  /**
   * Leaves out documentation, and the files that these globs or folders hold. A glob that starts
   * with {@code !} keeps files, and the last match counts.
   */
  public InstalledTree without(List<String> excludes) {
    Map<String, Path> kept = new TreeMap<>(files);
    for (String exclude : Stream.concat(DOCUMENTATION.stream(), excludes.stream()).toList()) {
      String glob = exclude.replaceAll("^!|/$", "").replaceAll("\\*\\*(?=[^/])", "**/*") + "/**";
      MatchPattern pattern = MatchPattern.fromString(glob.replace('/', File.separatorChar));
      files.forEach(
          (name, file) -> {
            if (pattern.matchPath(name.replace('/', File.separatorChar), true)) {
              kept.compute(name, (same, before) -> exclude.startsWith("!") ? file : null);
            }
          });
    }
    return new InstalledTree(prefix, kept);
  }

  List<String> paths(Role role) {
    return files.keySet().stream().filter(path -> roleOf(path) == role).toList();
  }

  Path file(String path) {
    return Objects.requireNonNull(files.get(path));
  }

  /** Whether a shared library has no static one beside it. */
  public boolean lacksStatic(Arch arch) {
    return InstalledLibrary.in(this, arch).stream().anyMatch(library -> library.archive == null);
  }

  /** Adds the files that only another build installed. */
  InstalledTree plus(InstalledTree other) {
    Map<String, Path> joined = new TreeMap<>(other.files);
    joined.keySet().removeIf(name -> roleOf(name) == Role.CMAKE);
    joined.putAll(files);
    return new InstalledTree(prefix, joined);
  }

  /** The role of a file that is not one of the libraries; null to leave it out. */
  static @Nullable Role roleOf(String name) {
    if (name.endsWith(".la")
        || name.equals("share/info/dir")
        || !Names.isRelativePath(name)
        || !Names.fitsRole(Role.EXTRA, name)) {
      return null;
    }
    if (name.startsWith("include/")) {
      return Role.HEADER;
    }
    if (name.matches("(lib|share|libdata)/pkgconfig/[^/]+\\.pc")) {
      return Role.PKG_CONFIG;
    }
    if (name.endsWith(".cmake") || name.matches("((lib|share)/)?cmake/.*")) {
      return Role.CMAKE;
    }
    if (name.matches("bin/[^/]+")) {
      return name.toLowerCase(Locale.ROOT).endsWith(".dll") ? Role.RUNTIME : Role.PROGRAM;
    }
    return name.matches("(share|man|doc|info)/.*") ? Role.DATA : Role.EXTRA;
  }

  /** A file's name inside the folder of its role. */
  static String nameIn(Role role, String name) {
    return switch (role) {
      case HEADER -> name.substring("include/".length());
      case PKG_CONFIG, PROGRAM, RUNTIME -> FileTrees.lastPart(name);
      case DATA -> name.replaceFirst("^share/", "");
      default -> name;
    };
  }
}
