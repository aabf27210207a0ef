package dev.linkstage.external.installed;

import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.metadata.Words;
import dev.linkstage.model.Names;
import dev.linkstage.support.LinkstageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A project's own pkg-config file, with its variables expanded. */
final class PcFile {
  private static final Pattern LINE = Pattern.compile("\\s*([\\w.]+)\\s*([=:])\\s*(.*?)\\s*");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([\\w.]+)}");
  private static final Pattern VERSION = Pattern.compile("\\s*(?:[<>!]?=|[<>])\\s*[^\\s,]+");
  private static final Pattern PREFIX =
      Pattern.compile(Pattern.quote(WorkFolder.PREFIX) + "(/[^\\s\"']*)?");
  private static final int MAX_VALUE = 1 << 20;

  private final String path;
  private final Map<String, String> variables = new LinkedHashMap<>();
  private final Map<String, String> fields = new LinkedHashMap<>();

  /** {@code path} is the file's own, relative to the prefix. */
  PcFile(String path, String text) {
    this.path = path;
    String folder = WorkFolder.PREFIX + "/" + path.substring(0, path.lastIndexOf('/'));
    for (String line :
        text.replaceAll("\\\\\r?\n", "").replaceAll("(?<!\\\\)#.*", "").lines().toList()) {
      Matcher entry = LINE.matcher(line);
      if (entry.matches()) {
        String value =
            VARIABLE
                .matcher(entry.group(3))
                .replaceAll(
                    name ->
                        Matcher.quoteReplacement(
                            name.group(1).equals("pcfiledir")
                                ? folder
                                : variables.getOrDefault(name.group(1), name.group())));
        if (value.length() > MAX_VALUE) {
          throw LinkstageException.of(
              "external: %s in the project's %s is longer than the limit of 1 MiB. Correct that file.",
              entry.group(1), path);
        }
        (entry.group(2).equals("=") ? variables : fields)
            .merge(
                entry.group(1),
                normalised(value),
                (old, more) -> entry.group(2).equals("=") ? more : old + " " + more);
      }
    }
  }

  private static String normalised(String value) {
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

  Declaration declaration() {
    Declaration declaration =
        Declaration.empty(
            Declaration.Source.PKG_CONFIG,
            path.substring(path.lastIndexOf('/') + 1).replaceFirst("\\.pc$", ""));
    linkWords("Libs").forEach(declaration::addExposedLinkWord);
    linkWords("Libs.private").forEach(declaration::addLinkWord);
    List<String> required = packages("Requires");
    declaration.exposed().addAll(required);
    declaration.requires().addAll(required);
    declaration.requires().addAll(packages("Requires.private"));
    for (String word : words("Cflags", "CFlags")) {
      if (word.startsWith("-I" + WorkFolder.PREFIX + "/")) {
        declaration.includeDirs().add(word.substring(WorkFolder.PREFIX.length() + 3));
      } else if (word.startsWith("-D")) {
        declaration.defines().add(word.substring(2));
      }
    }
    return declaration;
  }

  private List<String> packages(String field) {
    String list = VERSION.matcher(fields.getOrDefault(field, "")).replaceAll("");
    return Stream.of(list.split("[\\s,]+", -1)).filter(Names::isPackage).toList();
  }

  /** {@code -framework NAME} is one word. */
  private List<String> linkWords(String field) {
    List<String> joined = new ArrayList<>();
    for (Iterator<String> words = words(field).iterator(); words.hasNext(); ) {
      String word = words.next();
      joined.add(word.equals("-framework") && words.hasNext() ? word + " " + words.next() : word);
    }
    return joined;
  }

  private List<String> words(String... names) {
    return Words.GNU.split(
        "external: the project's " + path,
        Stream.of(names)
            .map(name -> fields.getOrDefault(name, ""))
            .collect(Collectors.joining(" ")));
  }
}
