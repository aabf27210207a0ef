package dev.linkstage.abi;

import dev.linkstage.bindings.read.LibraryReader;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds an order in which as many of a library's headers as possible compile together. A header may
 * need another before it, refuse to be included directly, or be for another platform.
 */
final class HeaderOrder {
  /** What old headers leave to their users, such as {@code jpeglib.h}. */
  private static final List<String> USUAL = List.of("stddef.h", "stdint.h", "stdio.h");

  private final LibraryReader reader;
  private final List<String> order = new ArrayList<>();
  private final Set<Path> included = new HashSet<>();
  private final Map<Path, String> refusals = new HashMap<>();
  private int compilesLeft;

  HeaderOrder(LibraryReader reader, List<HeaderFile> headers, int mostCompiles) {
    this.reader = reader;
    compilesLeft = mostCompiles;
    Set<String> inner = includedByOthers(headers);
    add(headers.stream().filter(one -> !inner.contains(FileTrees.name(one.path()))).toList());
    boolean hasUsual = false;
    for (List<HeaderFile> rest = rest(headers); !rest.isEmpty(); rest = rest(headers)) {
      int before = order.size();
      add(rest);
      if (order.size() == before) {
        if (hasUsual
            || compilesLeft <= 0
            || reader.refusal(Stream.concat(order.stream(), USUAL.stream()).toList()).isPresent()) {
          break;
        }
        order.addAll(USUAL);
        hasUsual = true;
      }
    }
  }

  /** The file names that a header of another name has in an {@code #include}. */
  static Set<String> includedByOthers(List<HeaderFile> headers) {
    return headers.stream()
        .flatMap(one -> one.includes().filter(name -> !name.equals(FileTrees.name(one.path()))))
        .collect(Collectors.toSet());
  }

  List<String> order() {
    return order;
  }

  boolean reaches(HeaderFile header) {
    return included.contains(header.path());
  }

  /** The compiler's first error for a header that it does not reach. */
  String refusal(HeaderFile header) {
    return refusals.getOrDefault(header.path(), "too many headers before it do not compile");
  }

  private List<HeaderFile> rest(List<HeaderFile> headers) {
    if (!order.isEmpty()) {
      included.addAll(reader.included(order));
    }
    return headers.stream().filter(header -> !reaches(header)).toList();
  }

  /** Adds those that compile, which it finds by halving. */
  private void add(List<HeaderFile> some) {
    if (some.isEmpty() || compilesLeft-- <= 0) {
      return;
    }
    List<String> names = some.stream().map(header -> FileTrees.slashed(header.path())).toList();
    String refusal =
        reader.refusal(Stream.concat(order.stream(), names.stream()).toList()).orElse(null);
    if (refusal == null) {
      order.addAll(names);
      some.forEach(header -> included.add(header.path()));
    } else if (some.size() == 1) {
      refusals.put(
          some.get(0).path(),
          refusal
              .lines()
              .filter(line -> line.contains("error: "))
              .map(line -> line.substring(line.indexOf("error: ") + "error: ".length()))
              .findFirst()
              .orElse("the compiler refuses it"));
    } else {
      add(some.subList(0, some.size() / 2));
      add(some.subList(some.size() / 2, some.size()));
    }
  }
}
