package dev.linkstage.external.installed;

import dev.linkstage.external.tool.BuildTool;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.layout.PackageText;
import dev.linkstage.model.Role;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Latin1;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes the paths of the build machine out of a project's text files. Text is read as Latin-1, so
 * that every byte is kept.
 */
final class Relocation {
  private static final String SCRIPT_PREFIX = "linkstage_prefix";

  /**
   * CMake refuses a whole package if one of its files is missing, as when only one kind is taken.
   */
  private static final Pattern FILE_CHECK =
      Pattern.compile("(?im)^list\\(APPEND _(cmake_)?import_check_files_for_.*\\R");

  private static final Pattern SYSTEM_LIBRARY =
      Pattern.compile(
          "(?<=[\";: ])/(?:usr|lib|lib64)/[^\";> ]*?lib([\\w.+-]+)\\.(?:so|a)(?=[\";> ])");

  /** The first bytes of a 64-bit Mach-O file. */
  static final String MACH_O = "\u00cf\u00fa\u00ed\u00fe";

  private static final String END = "(?![\\w.+-])";

  /** The prefix that projects are configured for, and any path in it. */
  static final Pattern IN_PREFIX =
      Pattern.compile(Pattern.quote(WorkFolder.PREFIX) + END + "[\\w./+-]*");

  /** What stands for each folder of the build machine, the deepest first. */
  private final Map<String, String> replacements = new LinkedHashMap<>();

  private final Pattern buildPaths;

  /**
   * {@code prefix} is the one that the project was configured for, which stays even in the module.
   */
  Relocation(WorkFolder work, Path module, String prefix) {
    // Wherever the library is installed, its dependencies are in the same prefix.
    Stream.of(work.installed(BuildTool.MAIN), work.installed(BuildTool.STATIC), work.dependencies())
        .flatMap(folder -> work.spellings(folder).stream())
        .forEach(path -> replacements.put(Latin1.encode(path), WorkFolder.PREFIX));
    // The project finds the machine's libraries through symlinks under their own paths.
    work.spellings(work.system()).forEach(path -> replacements.put(Latin1.encode(path), ""));
    work.spellings(work.root())
        .forEach(path -> replacements.put(Latin1.encode(path), WorkFolder.PREFIX + "/build"));
    // A folder such as /src says nothing about the machine, and is part of many other paths.
    String own = Latin1.encode(FileTrees.slashed(module));
    if (module.getNameCount() > 1) {
      replacements.put(own, WorkFolder.PREFIX + "/module");
    }
    // A pattern that starts with plain text is found several times as fast in a large binary.
    String start = replacements.keySet().stream().reduce(Relocation::commonStart).orElseThrow();
    String kept =
        prefix.startsWith(own)
            ? "(?!" + Pattern.quote(prefix.substring(own.length())) + END + ")"
            : "";
    buildPaths =
        Pattern.compile(
            replacements.keySet().stream()
                .map(
                    path ->
                        Pattern.quote(path.substring(start.length()))
                            + (path.equals(own) ? kept : ""))
                .collect(Collectors.joining("|", Pattern.quote(start) + "(?:", ")" + END)));
  }

  private static String commonStart(String one, String other) {
    int end = Arrays.mismatch(one.toCharArray(), other.toCharArray());
    return end < 0 ? one : one.substring(0, end);
  }

  Pattern buildPaths() {
    return buildPaths;
  }

  /** A file's text, with {@link WorkFolder#PREFIX} as its only prefix. */
  String read(Path file) {
    return replace(Latin1.read(file));
  }

  /** The same for a value that a tool has reported. */
  String neutral(String value) {
    return Latin1.decode(replace(Latin1.encode(value)));
  }

  private String replace(String text) {
    return buildPaths
        .matcher(text)
        .replaceAll(
            path ->
                Matcher.quoteReplacement(Objects.requireNonNull(replacements.get(path.group()))));
  }

  /**
   * Makes an installed file name the folder that it really is in, so that a tool can follow its
   * paths; {@link #read} undoes that. Returns the text.
   */
  static String makeUsable(Path file, Path prefix) {
    String actual = Latin1.encode(FileTrees.slashed(prefix));
    String text =
        Latin1.read(file)
            .replace(actual, WorkFolder.PREFIX)
            .replaceAll(Pattern.quote(WorkFolder.PREFIX) + END, Matcher.quoteReplacement(actual));
    FileTrees.write(file, Latin1.bytes(text));
    return text;
  }

  /** {@code renamed} maps a library's other file names to the one that is installed. */
  static String cmake(String text, String path, Map<String, String> renamed) {
    String relocated =
        SYSTEM_LIBRARY
            .matcher(FILE_CHECK.matcher(text).replaceAll(""))
            .replaceAll("-l$1")
            .replace(WorkFolder.PREFIX, PackageText.prefixIn(Role.CMAKE, path));
    return Pattern.compile("/lib(?:32|64)?/([^/\";\\s>]+)(?=[\";>])")
        .matcher(relocated)
        .replaceAll(
            file ->
                Matcher.quoteReplacement(
                    renamed.containsKey(file.group(1))
                        ? "/lib/" + renamed.get(file.group(1))
                        : file.group()));
  }

  /**
   * Makes a shell script in {@code bin}, such as {@code libpng-config}, find the prefix from its
   * own place. Outside the gnu layout, programs are four folders deep.
   */
  static String script(String text) {
    if (!text.matches("(?s)#![^\n]*\\b(ba)?sh\\b.*") || !text.contains(WorkFolder.PREFIX)) {
      return text;
    }
    int body = text.indexOf('\n') + 1;
    return text.substring(0, body)
        + SCRIPT_PREFIX
        + "=$(cd \"$(dirname \"$0\")\" && case $PWD in (*/bin) cd .. ;; (*) cd ../../../.. ;; esac && pwd)\n"
        + text.substring(body)
            .replace("'" + WorkFolder.PREFIX, "\"${" + SCRIPT_PREFIX + "}\"'")
            .replace(WorkFolder.PREFIX, "${" + SCRIPT_PREFIX + "}");
  }
}
