package dev.linkstage.external.installed;

import dev.linkstage.external.tool.PlatformLibraries;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Member;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.toolchain.PcEntry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Rewrites a project's own pkg-config file so that it can move. Its variables are expanded, because
 * a layout may put {@code ${libdir}} and {@code ${libdir}/geo} in different places.
 */
final class PcFile {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([\\w.]+)}");
  private static final Pattern PREFIX =
      Pattern.compile(Pattern.quote(WorkFolder.PREFIX) + "(/[^\\s\"']*)?");
  private static final Pattern LIBRARY = Pattern.compile("(?<!\\S)-l(\\S+)");
  private static final int MAX_VALUE = 1 << 20;

  private final Map<String, String> variables = new LinkedHashMap<>();
  private final Map<String, String> fields = new LinkedHashMap<>();

  /** {@code path} is the file's own, relative to the prefix. */
  PcFile(String path, String text) {

    for (PcEntry entry : PcEntry.parse(text)) {
      String value =
          VARIABLE
              .matcher(entry.value())
              .replaceAll(
                  name ->
                      Matcher.quoteReplacement(
                          name.group(1).equals("pcfiledir")
                              ? folderOf(path)
                              : variables.getOrDefault(name.group(1), name.group())));
      if (value.length() > MAX_VALUE) {
        throw LinkstageException.of(
            "external: %s in the project's %s is longer than the limit of 1 MiB. Correct that file.",
            entry.name(), path);
      }
      if (entry.isVariable()) {
        variables.put(entry.name(), normalised(value));
      } else {
        fields.merge(entry.name(), normalised(value), (old, more) -> old + " " + more);
      }
    }
  }

  /** The value of {@code pcfiledir} in the file at this path of the prefix. */
  static String folderOf(String path) {
    return WorkFolder.PREFIX + "/" + path.substring(0, path.lastIndexOf('/'));
  }

  /** Removes {@code ..} and {@code lib64} from each path in the prefix. */
  static String normalised(String value) {
    return PREFIX
        .matcher(value)
        .replaceAll(
            found -> {
              Deque<String> parts = new ArrayDeque<>();
              for (String part : Objects.toString(found.group(1), "").split("/", -1)) {
                if (part.equals("..")) {
                  parts.pollLast();
                } else if (!part.isEmpty() && !part.equals(".")) {
                  parts.add(parts.isEmpty() && part.matches("lib(32|64)") ? "lib" : part);
                }
              }
              return Matcher.quoteReplacement(
                  WorkFolder.PREFIX + (parts.isEmpty() ? "" : "/" + String.join("/", parts)));
            });
  }

  /**
   * Names the libraries as they were installed. Projects add a debug suffix to the library and not
   * to this file, and the linker would then take the machine's copy.
   */
  PcFile naming(List<String> installed) {
    String libs = fields.get("Libs");
    if (libs != null && libraries("Libs").noneMatch(installed::contains)) {
      fields.put(
          "Libs",
          LIBRARY
              .matcher(libs)
              .replaceAll(
                  found ->
                      Matcher.quoteReplacement(
                          installed.stream()
                              .filter(own -> !PlatformLibraries.isRuntime(found.group(1)))
                              .filter(own -> Member.isDebugName(own, found.group(1)))
                              .findFirst()
                              .map("-l"::concat)
                              .orElse(found.group()))));
    }
    return this;
  }

  /**
   * Adds the platform's libraries that a static link needs, and that the project forgot to list.
   *
   * @param needs gives those of one of the project's libraries, all as {@code -l} names them
   */
  PcFile completed(Function<String, Stream<String>> needs) {
    List<String> listed = Stream.concat(libraries("Libs"), libraries("Libs.private")).toList();
    libraries("Libs")
        .flatMap(needs)
        .distinct()
        .filter(name -> !listed.contains(name))
        .forEach(
            name -> fields.merge("Libs.private", "-l" + name, (old, more) -> old + " " + more));
    return this;
  }

  private Stream<String> libraries(String field) {
    return LIBRARY.matcher(fields.getOrDefault(field, "")).results().map(found -> found.group(1));
  }

  /** The file for {@code lib/pkgconfig} of a prefix in any place. */
  String relocatable() {
    StringBuilder text = new StringBuilder("prefix=${pcfiledir}/../..\n");
    variables.forEach(
        (name, value) -> text.append(name.equals("prefix") ? "" : name + "=" + value + "\n"));
    text.append('\n');
    fields.forEach((name, value) -> text.append((name + ": " + value).strip() + "\n"));
    return text.toString()
        .replaceAll(" *-Wl,(-rpath[,=]|-R,?)" + Pattern.quote(WorkFolder.PREFIX) + "\\S*", "")
        .replace(WorkFolder.PREFIX, "${prefix}");
  }
}
