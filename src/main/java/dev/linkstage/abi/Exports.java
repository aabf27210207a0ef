package dev.linkstage.abi;

import dev.linkstage.binary.Elf;
import dev.linkstage.binary.LinkSymbols;
import dev.linkstage.binary.SymbolNames;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The symbols that a library offers to programs. */
final class Exports {
  private static final int THREAD_LOCAL = 6;
  private static final Pattern ITANIUM = Pattern.compile("_Z(?:G[VR]|T[VTISHW]|Z|N[rVKRO]*+)*+");
  private static final Pattern LENGTH = Pattern.compile("[1-9]\\d{0,3}");

  /**
   * @param version {@code @@V} for ELF's default version, {@code @V} for another, or empty
   * @param kind in words, with a variable's size; empty where the format does not say
   */
  record Export(String version, String kind) {
    String versionName() {
      return version.replace("@", "");
    }
  }

  private Exports() {}

  /**
   * Those of the file with this role. Inline functions and templates are left out, since they come
   * and go with the optimizer, and each program has its own.
   */
  static Map<String, List<Export>> of(Library library, Role role) {
    Map<String, List<Export>> found = new TreeMap<>();
    Path file = library.file(role).map(LibraryFile::source).orElse(null);
    if (file == null) {
      return found;
    }
    Arch arch = library.variant().arch();
    if (role == Role.SHARED && arch.os().isElf()) {
      for (Elf.Symbol symbol : Elf.dynamicSymbols(file)) {
        if (symbol.defined()
            && !symbol.version().equals("@@" + symbol.name())
            && !(symbol.weak() && symbol.name().startsWith("_Z"))) {
          found
              .computeIfAbsent(symbol.name(), unused -> new ArrayList<>())
              .add(new Export(symbol.version(), kind(symbol)));
        }
      }
    } else {
      LinkSymbols symbols = LinkSymbols.read(file, arch);
      LinkSymbols.defined(file, arch).keySet().stream()
          .filter(name -> !SymbolNames.isCxx(name) || !symbols.isWeak(name))
          .forEach(name -> found.put(name, List.of(new Export("", ""))));
    }
    return found;
  }

  private static String kind(Elf.Symbol symbol) {
    return symbol.isFunction() || symbol.type() == 0
        ? "a function"
        : "a %svariable of %s bytes"
            .formatted(symbol.type() == THREAD_LOCAL ? "thread-local " : "", symbol.size());
  }

  /** The name in source of each function and variable, such as {@code geo::area}. */
  static Set<String> names(Library library) {
    return library.parts().stream()
        .flatMap(
            part ->
                of(part, part.file(Role.SHARED).isPresent() ? Role.SHARED : Role.STATIC)
                    .keySet()
                    .stream())
        .map(symbol -> String.join("::", names(symbol)))
        .collect(Collectors.toSet());
  }

  /** The names in a symbol, outermost first: those of its scopes, and its own if it has one. */
  static List<String> names(String symbol) {
    List<String> names = new ArrayList<>();
    Matcher start = ITANIUM.matcher(symbol);
    if (start.lookingAt()) {
      Matcher length = LENGTH.matcher(symbol);
      int at = start.end();
      while (length.region(at, symbol.length()).lookingAt()
          && (names.isEmpty() || start.group().contains("N"))) {
        at = Math.min(symbol.length(), length.end() + Integer.parseInt(length.group()));
        names.add(symbol.substring(length.end(), at));
      }
    } else if (symbol.startsWith("?")) {
      for (String name : symbol.replaceAll("^\\?(\\?_?\\w)?|@@.*", "").split("@", -1)) {
        names.add(0, name);
      }
    }
    return names.isEmpty() ? List.of(symbol) : names;
  }
}
