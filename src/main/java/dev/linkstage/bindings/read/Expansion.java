package dev.linkstage.bindings.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The preprocessor's output for a binding's headers, from {@code -E -dD -dI}: tokens, macros and
 * the files that they are in. It only suggests names, and the compiler then says what each one is.
 */
final class Expansion {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|\\d[\\w.']*+|[\\w$\\\\\\x80-\\xff]++|\\S");
  private static final Pattern MARKER = Pattern.compile("# (\\d{1,9}) \"(.*)\"((?: \\d)*+)");
  private static final Pattern DEFINE = Pattern.compile("(?s)#define ([^\\s(]+)(\\()?(.*)");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([0-3][0-7][0-7]|.)");

  /** A token, with the numbers of braces and of parentheses that are open around it. */
  record Token(String text, Path file, int line, int braces, int parentheses) {
    boolean isIdentifier() {
      return Expansion.isIdentifier(text);
    }
  }

  record Macro(boolean takesArguments, String body, Path file, int line) {
    List<String> tokens() {
      return TOKEN.matcher(body).results().map(MatchResult::group).toList();
    }
  }

  private final Path base;
  private final List<Token> tokens = new ArrayList<>();
  private final Map<String, Macro> macros = new LinkedHashMap<>();
  private final List<OwnHeaders.Edge> edges = new ArrayList<>();

  /** The file that has the text of each name in a line marker; {@code #line} makes them differ. */
  private final Map<Path, Path> realFiles = new HashMap<>();

  private final Set<Path> own = new HashSet<>();
  private final Deque<Path> open = new ArrayDeque<>();
  private Path file;
  private int line;
  private int braces;
  private int parentheses;
  private boolean quoted;

  private Expansion(Path base, Path main) {
    this.base = base;
    file = main;
    open.push(main);
  }

  /**
   * @param text the output, with each byte as one character
   * @param base the folder in which the compiler ran
   * @param main the source that includes the {@code headers}
   */
  static Expansion parse(
      String text, Path base, Path main, List<String> headers, List<List<Path>> libraries) {
    return parse(text, base, main, edges -> OwnHeaders.of(main, headers, edges, libraries));
  }

  /** {@code ownHeaders} picks the library's own files, given who includes whom. */
  static Expansion parse(
      String text, Path base, Path main, Function<List<OwnHeaders.Edge>, Set<Path>> ownHeaders) {
    Expansion expansion = new Expansion(base, main);
    text.lines().forEach(expansion::read);
    Set<Path> own = ownHeaders.apply(expansion.edges);
    expansion.realFiles.forEach(
        (named, real) -> {
          if (own.contains(real)) {
            expansion.own.add(named);
          }
        });
    return expansion;
  }

  static boolean isIdentifier(String token) {
    char first = token.charAt(0);
    return first > 127 || first == '\\' || Character.isJavaIdentifierStart(first);
  }

  List<Token> tokens() {
    return tokens;
  }

  /** The macros that are defined after the last header. */
  Map<String, Macro> macros() {
    return macros;
  }

  /** Every file that was included. */
  List<Path> included() {
    return edges.stream().map(OwnHeaders.Edge::file).distinct().toList();
  }

  Set<Path> ownFiles() {
    return own;
  }

  /** A file's name, as the compiler wrote it. */
  Path resolve(String name) {
    return FileTrees.parse(name).map(base::resolve).orElse(base).normalize();
  }

  private void read(String text) {
    Matcher marker = MARKER.matcher(text);
    if (marker.matches()) {
      enter(resolve(unescape(marker.group(2))), marker.group(3));
      line = Integer.parseInt(marker.group(1));
      return;
    }
    Matcher define = DEFINE.matcher(text);
    if (define.matches()) {
      macros.put(
          define.group(1), new Macro(define.group(2) != null, define.group(3).strip(), file, line));
    } else if (text.startsWith("#undef ")) {
      macros.remove(text.substring("#undef ".length()).strip());
    } else if (text.startsWith("#include") || text.startsWith("#import")) {
      quoted = text.contains(" \"");
    } else if (!text.stripLeading().startsWith("#")) {
      TOKEN.matcher(text).results().forEach(token -> add(token.group()));
    }
    line++;
  }

  private void enter(Path named, String flags) {
    if (flags.startsWith(" 1")) {
      edges.add(new OwnHeaders.Edge(open.getFirst(), named, quoted));
      open.push(named);
    } else if (flags.startsWith(" 2") && open.size() > 1) {
      open.pop();
    }
    file = named;
    realFiles.putIfAbsent(named, open.getFirst());
  }

  private void add(String text) {
    braces -= text.equals("}") ? 1 : 0;
    parentheses -= text.equals(")") ? 1 : 0;
    tokens.add(new Token(text, file, line, braces, parentheses));
    braces += text.equals("{") ? 1 : 0;
    parentheses += text.equals("(") ? 1 : 0;
  }

  private static String unescape(String name) {
    String bytes =
        ESCAPE
            .matcher(name)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        escape.group(1).length() == 1
                            ? escape.group(1)
                            : Character.toString(Integer.parseInt(escape.group(1), 8))));
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }
}
