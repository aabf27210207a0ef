package dev.linkstage.abi;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A public header's tokens, without comments. They tell whether text changed that no compiler has
 * described, and never what a change means.
 *
 * @param name as in {@code #include}
 */
record HeaderFile(String name, Path path, List<Line> lines) {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)/\\*.*?\\*/|//(?:[^\\\\\\n]++|\\\\\\r?\\n|\\\\)*+|\\\\\\r?\\n|\\n|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]|\\\\.){1,8}?'|\\w++|\\S");
  private static final Pattern WORD = Pattern.compile("\\w+");

  /**
   * The tokens of one line and its continuations, which are the lines {@code first} to {@code
   * last}.
   */
  record Line(int first, int last, List<String> tokens) {
    private boolean is(String directive) {
      return tokens.size() > 1 && tokens.get(0).equals("#") && tokens.get(1).equals(directive);
    }
  }

  /** {@code text} has each byte as one character. */
  static HeaderFile parse(String name, Path path, String text) {
    List<Line> lines = new ArrayList<>();
    List<String> tokens = new ArrayList<>();
    int first = 1;
    int line = 1;
    Matcher found = TOKEN.matcher(text.replaceFirst("^\u00ef\u00bb\u00bf", "") + "\n\n");
    while (found.find()) {
      String token = found.group();
      if (token.equals("\n")) {
        if (!tokens.isEmpty()) {
          lines.add(new Line(first, line, List.copyOf(tokens)));
        }
        tokens.clear();
        first = line + 1;
      } else if (!token.startsWith("/*") && !token.startsWith("//") && !token.endsWith("\n")) {
        tokens.add(token);
      }
      line += (int) token.chars().filter(c -> c == '\n').count();
    }
    return new HeaderFile(name, path, lines);
  }

  boolean isNamedAsCxx() {
    return name.matches(".*\\.(hpp|hh|hxx|h\\+\\+|H|ipp|tcc)")
        || !FileTrees.name(path).contains(".");
  }

  String digest() {
    return digest(lines.stream());
  }

  /** The declarations and macros that are on none of these lines. */
  Stream<Line> besides(Set<Integer> active) {
    return lines.stream()
        .filter(line -> !line.tokens().get(0).equals("#") || line.is("define"))
        .filter(
            line ->
                Stream.iterate(line.first(), at -> at <= line.last(), at -> at + 1)
                    .noneMatch(active::contains));
  }

  static String digest(Stream<Line> some) {
    return Sha256.of(some.flatMap(line -> line.tokens().stream()).collect(Collectors.joining(" ")));
  }

  /** Also those in strings, where an assembler name is. */
  Stream<String> words() {
    return lines.stream()
        .flatMap(line -> line.tokens().stream())
        .flatMap(token -> WORD.matcher(token).results().map(word -> word.group()));
  }

  /** The last part of each name that it may include. */
  Stream<String> includes() {
    return lines.stream()
        .filter(line -> line.is("include"))
        .map(line -> String.join("", line.tokens()).replaceAll("^#include.|.$", ""))
        .map(FileTrees::lastPart);
  }
}
