package dev.linkstage.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Replaces the folders that differ between checkouts and machines by names, and back again.
 * Immutable.
 */
public final class PortablePaths {
  /** Surrounds a name. No path or argument that a user writes has this character. */
  private static final String MARK = "\1";

  private final Map<String, String> folders = new LinkedHashMap<>();
  private final List<Map.Entry<String, String>> longestFirst = new ArrayList<>();

  /** Adds a folder. Where two names have one folder, the earlier name stands for it. */
  public PortablePaths with(String name, Path folder) {
    PortablePaths more = new PortablePaths();
    more.folders.putAll(folders);
    if (folder.getNameCount() > 0) {
      more.folders.put(name, folder.toString());
    }
    more.longestFirst.addAll(more.folders.entrySet());
    more.longestFirst.sort(Comparator.comparingInt(entry -> -entry.getValue().length()));
    return more;
  }

  /** The folders, by their names. */
  public Map<String, String> folders() {
    return Map.copyOf(folders);
  }

  public String hide(String text) {
    String hidden = text;
    for (Map.Entry<String, String> entry : longestFirst) {
      String folder = entry.getValue();
      String name = MARK + entry.getKey() + MARK;
      int at = hidden.indexOf(folder);
      while (at >= 0) {
        int end = at + folder.length();
        if (end == hidden.length() || !isInName(hidden.charAt(end))) {
          hidden = hidden.substring(0, at) + name + hidden.substring(end);
          end = at + name.length();
        }
        at = hidden.indexOf(folder, end);
      }
    }
    return hidden;
  }

  public String show(String text) {
    String shown = text;
    if (text.contains(MARK)) {
      for (Map.Entry<String, String> entry : longestFirst) {
        shown = shown.replace(MARK + entry.getKey() + MARK, entry.getValue());
      }
    }
    return shown;
  }

  private static boolean isInName(char letter) {
    return Character.isLetterOrDigit(letter) || "._-+".indexOf(letter) >= 0;
  }
}
