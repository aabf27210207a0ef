package dev.linkstage.bindings.read;

import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.bindings.api.HeaderModel.Code;
import dev.linkstage.bindings.api.PlatformApi;
import dev.linkstage.bindings.read.Expansion.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Collects the code in a library's headers, of which DWARF says nothing. */
final class HeaderCode {
  private static final Pattern KEYWORD =
      Pattern.compile(
          "_[_A-Z]\\w*|void|char|short|int|long|float|double|signed|unsigned|bool|true|false|const|volatile|static|extern|struct|union|enum|if|else|for|while|do|switch|case|default|break|continue|goto|return|sizeof|alignof|typeof|asm|nullptr");
  private static final Set<String> BEFORE_MEMBER_OR_TAG =
      Set.of(".", ">", "struct", "union", "enum");

  private HeaderCode() {}

  static Map<String, Code> macros(Expansion expansion) {
    Map<String, Code> all = new TreeMap<>();
    expansion
        .macros()
        .forEach(
            (name, macro) -> {
              if (expansion.ownFiles().contains(macro.file())) {
                List<String> tokens = macro.tokens();
                int end = macro.takesArguments() ? tokens.indexOf(")") : -1;
                List<String> parameters = tokens.subList(0, Math.max(0, end));
                all.put(
                    name,
                    new Code(
                        macro.takesArguments(),
                        tokens.subList(end + 1, tokens.size()).stream()
                            .map(
                                token ->
                                    Expansion.isIdentifier(token) && parameters.contains(token)
                                        ? "$" + parameters.indexOf(token)
                                        : token)
                            .toList()));
              }
            });
    return all;
  }

  /** Each function or variable whose name is followed by a body or a value. */
  static Map<String, Code> definitions(Expansion expansion, PlatformApi api) {
    List<Token> tokens = expansion.tokens();
    Set<String> global = new HashSet<>(api.names());
    tokens.stream()
        .filter(token -> token.braces() == 0 && token.parentheses() == 0)
        .forEach(token -> global.add(token.text()));
    Map<String, Code> all = new TreeMap<>();
    for (int i = 0; i < tokens.size(); i++) {
      Token name = tokens.get(i);
      CDeclaration value = api.values().get(name.text());
      if (name.braces() != 0
          || !(value instanceof CDeclaration.Routine || value instanceof CDeclaration.Variable)
          || !expansion.ownFiles().contains(name.file())) {
        continue;
      }
      int start = next(tokens, i, Set.of(";", ",", "{", "="));
      String opener = tokens.get(start).text();
      boolean isFunction = value instanceof CDeclaration.Routine;
      if (opener.equals(isFunction ? "{" : "=")) {
        int end = next(tokens, start, isFunction ? Set.of("}") : Set.of(";", ","));
        all.put(name.text(), new Code(isFunction, numbered(tokens.subList(i + 1, end), global)));
        i = end;
      }
    }
    return all;
  }

  /** The index of the next of these tokens that is outside all braces and parentheses. */
  private static int next(List<Token> tokens, int from, Set<String> wanted) {
    int at = from;
    while (at < tokens.size() - 1
        && !(tokens.get(at).braces() == 0
            && tokens.get(at).parentheses() == 0
            && wanted.contains(tokens.get(at).text()))) {
      at++;
    }
    return at;
  }

  /** Only a name that starts as a declaration's does, after a type or a star, can be local. */
  private static List<String> numbered(List<Token> code, Set<String> global) {
    Map<String, String> locals = new HashMap<>();
    List<String> texts = new ArrayList<>();
    String before = "";
    for (Token token : code) {
      String text = token.text();
      boolean isMember =
          BEFORE_MEMBER_OR_TAG.contains(before)
              && (!before.equals(">") || texts.get(Math.max(0, texts.size() - 2)).equals("-"));
      if (token.isIdentifier()
          && !isMember
          && !global.contains(text)
          && !KEYWORD.matcher(text).matches()
          && before.matches("\\*|(?!return$|case$|else$)\\w+")) {
        locals.putIfAbsent(text, "$" + locals.size());
      }
      texts.add(isMember ? text : locals.getOrDefault(text, text));
      before = text;
    }
    return texts;
  }
}
