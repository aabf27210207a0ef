package dev.linkstage.external.installed;

import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Role;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Takes what a project installed for the pom's {@code runPrefix} into the usual prefix. Its code
 * keeps that folder, and the files that tell a consumer's build where the library is do not.
 */
public final class RunPrefix {
  private final String prefix;
  private final Path installed;
  private final Pattern paths;

  private RunPrefix(String prefix, Path installed) {
    this.prefix = prefix;
    this.installed = installed;
    paths =
        Pattern.compile(
            "(?<![\\w./})+-])(-[A-Za-z]+)?" + Pattern.quote(prefix) + "(?![\\w.+-])([\\w./+-]*)");
  }

  public static void adopt(String prefix, WorkFolder work, String build) {
    Path staged = work.destination(build).resolve(prefix.substring(1));
    RunPrefix adoption = new RunPrefix(prefix, work.installed(build));
    if (Files.isDirectory(staged)) {
      try {
        adoption.moveFrom(staged);
      } catch (IOException e) {
        throw LinkstageException.io("move", staged, e);
      }
    }
    InstalledTree.read(work.installed(build)).files().forEach(adoption::rewrite);
  }

  private void moveFrom(Path staged) throws IOException {
    List<Path> entries;
    try (Stream<Path> tree = Files.walk(staged)) {
      entries = tree.toList();
    }
    for (Path entry : entries) {
      Path moved = installed.resolve(staged.relativize(entry));
      Path target = Files.isSymbolicLink(entry) ? Files.readSymbolicLink(entry) : null;
      if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        FileTrees.createFolder(moved);
      } else if (target != null && target.startsWith(prefix)) {
        // As it is, the link would lead to this machine's own file.
        Files.createSymbolicLink(moved, installed.resolve(Path.of(prefix).relativize(target)));
        Files.delete(entry);
      } else {
        Files.move(entry, moved, StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  private void rewrite(String name, Path file) {
    Role role = InstalledTree.roleOf(name);
    boolean isConfigScript = role == Role.PROGRAM && name.endsWith("-config");
    if ((role == Role.PKG_CONFIG || role == Role.CMAKE || isConfigScript)
        && !Files.isSymbolicLink(file)) {
      String text = Latin1.read(file);
      if (text.indexOf('\0') < 0) {
        FileTrees.write(file, Latin1.bytes(paths.matcher(text).replaceAll(this::replacement)));
        file.toFile().setExecutable(isConfigScript, false);
      }
    }
  }

  /** Under a prefix such as {@code /usr}, a path that the project did not install is another's. */
  private String replacement(MatchResult path) {
    return Matcher.quoteReplacement(
        Files.exists(installed.resolve("." + path.group(2)))
            ? (path.group(1) == null ? "" : path.group(1)) + WorkFolder.PREFIX + path.group(2)
            : path.group());
  }
}
