package dev.linkstage.external.installed;

import dev.linkstage.binary.BinaryFile;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.layout.RunPaths;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.support.Latin1;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Gives a project's ELF files the run paths of Linkstage's layouts. Each link gets a long
 * placeholder as its run path, which is overwritten after the install. So no tool has to quote
 * {@code $ORIGIN}, and the folders that a tool adds for its own build are removed.
 *
 * @param needed the variants of the library and of its dependencies
 */
public record RunPathSlot(Variant variant, List<Variant> needed) {
  private static final String START = "/proc/linkstage-run-path/";

  /** Room for the run paths of a file that is deep in the prefix. */
  private static final int SPARE = 100;

  private static final int MAX_LENGTH = 1 << 14;

  public List<String> linkFlags() {
    return switch (variant.arch().os()) {
      // The final slash keeps the linker from storing a symbol's name in the end of the text.
      case LINUX, FREEBSD ->
          List.of(
              "-Wl,--enable-new-dtags,-rpath,"
                  + START
                  + "x".repeat(String.join(":", paths(Role.PROGRAM, "")).length() + SPARE)
                  + "/");
      case MACOS ->
          Stream.of(Role.SHARED, Role.PROGRAM)
              .flatMap(role -> RunPaths.of(role, variant, needed).stream())
              .distinct()
              .map(path -> "-Wl,-rpath,@loader_path/" + path)
              .toList();
      case WINDOWS -> List.of();
    };
  }

  private List<String> paths(Role role, String name) {
    String up = role == Role.EXTRA ? "../".repeat(name.split("/", -1).length - 1) : "";
    return RunPaths.of(role, variant, needed).stream()
        .map(path -> (up + path).equals(".") ? "$ORIGIN" : "$ORIGIN/" + up + path)
        .toList();
  }

  /** Rewrites a file's run path in place, if it has the placeholder. */
  void fill(LibraryFile file, Setup setup) {
    WorkFolder work = setup.work();
    SortedMap<Long, String> slots = BinaryText.find(file.source(), Pattern.compile(START));
    if (slots.isEmpty()) {
      return;
    }
    long found = slots.firstKey();
    long from = Math.max(0, found - MAX_LENGTH);
    String around = BinaryFile.read(file.source(), in -> in.text(from, 2 * MAX_LENGTH));
    int start = around.lastIndexOf('\0', (int) (found - from)) + 1;
    int end = around.indexOf('\0', start);
    if (end < 0 || around.substring(start, end).contains("-rpath")) {
      return;
    }
    Set<String> paths = new LinkedHashSet<>(paths(file.role(), file.name()));
    List<String> own = work.spellings(work.root()).stream().map(Latin1::encode).toList();
    Stream.of(around.substring(start, end).split(":", -1))
        .filter(
            path ->
                (path.startsWith("/") || path.startsWith("$"))
                    && !path.startsWith(WorkFolder.PREFIX)
                    && !(path + "/").startsWith(setup.control().prefix() + "/lib/")
                    && own.stream().noneMatch(path::startsWith)
                    && !path.matches("\\$ORIGIN/?"))
        .forEach(paths::add);
    // Meson shortens a run path by ending it early, which leaves the old end behind it.
    int next = around.indexOf('\0', end + 1);
    if (next > 0 && around.substring(end + 1, next).matches("\\p{Print}*/\\p{Print}*")) {
      end = next;
    }
    String text = String.join(":", paths);
    while (text.length() > end - start) {
      text = text.substring(0, Math.max(0, text.lastIndexOf(':')));
    }
    BinaryText.overwrite(
        file.source(), Map.of(from + start, text + "\0".repeat(end - start - text.length())));
  }
}
