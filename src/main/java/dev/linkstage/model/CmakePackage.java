package dev.linkstage.model;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One of an external project's own CMake packages, by the parts of its main file's path.
 *
 * @param folder empty for a file at the top of the project's prefix
 * @param style {@code Config} or {@code -config}
 */
public record CmakePackage(String folder, String name, String style) {
  private static final Pattern CONFIG =
      Pattern.compile("(?:(.*)/)?([^/]+)(Config|-config)\\.cmake");

  public static List<CmakePackage> in(Library library) {
    return library.files(Role.CMAKE).stream()
        .map(file -> CONFIG.matcher(file.name()))
        .filter(Matcher::matches)
        .map(
            path ->
                new CmakePackage(
                    path.group(1) == null ? "" : path.group(1), path.group(2), path.group(3)))
        .toList();
  }

  public String config() {
    return name + style + ".cmake";
  }

  public List<String> versionFiles() {
    return List.of(name + style + "Version.cmake", name + style + "-version.cmake");
  }
}
