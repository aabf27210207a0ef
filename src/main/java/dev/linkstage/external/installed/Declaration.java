package dev.linkstage.external.installed;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a pkg-config file, a CMake target or a libtool file says about some of a project's
 * libraries.
 *
 * @param id what other declarations call it: a package or a target
 * @param libraries names for {@code -l}, or names of files; the first of the project's own is its
 *     subject
 * @param requires the ids that it depends on
 * @param exposed the ids and libraries that it tells its consumers to link too
 * @param includeDirs relative to the prefix
 * @param features CMake's compile features, such as {@code cxx_std_17}
 */
record Declaration(
    Source source,
    String id,
    List<String> libraries,
    List<String> requires,
    List<String> exposed,
    List<String> linkFlags,
    List<String> includeDirs,
    List<String> defines,
    List<String> features) {
  enum Source {
    PKG_CONFIG,
    CMAKE,
    LIBTOOL
  }

  private static final Pattern LIBTOOL_LIBS = Pattern.compile("(?m)^dependency_libs='(.*)'");

  static Declaration empty(Source source, String id) {
    return new Declaration(
        source,
        id,
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  static Declaration ofLibtool(String fileName, String text) {
    Declaration declaration = empty(Source.LIBTOOL, fileName);
    declaration.addLinkWord("/" + fileName);
    LIBTOOL_LIBS
        .matcher(text)
        .results()
        .flatMap(line -> Stream.of(line.group(1).split(" +", -1)))
        .forEach(declaration::addLinkWord);
    return declaration;
  }

  /** As {@link #addLinkWord}, for an argument that a consumer of the shared library gets too. */
  void addExposedLinkWord(String word) {
    int known = libraries.size();
    addLinkWord(word);
    exposed.addAll(libraries.subList(known, libraries.size()));
  }

  /** Adds one argument of a link line. Folders are dropped. */
  void addLinkWord(String word) {
    if (word.equals("-pthread")) {
      libraries.add("pthread");
    } else if (word.startsWith("-l") && !word.startsWith("-l:")) {
      libraries.add(word.substring(2));
    } else if (word.startsWith("-framework ")) {
      linkFlags.add("-Wl,-framework," + word.substring("-framework ".length()).strip());
    } else if (word.startsWith("-")) {
      linkFlags.add(word);
    } else {
      String stem =
          InstalledLibrary.stem(
              "lib/" + word.substring(word.lastIndexOf('/') + 1).replaceFirst("\\.la$", ".a"));
      if (stem != null) {
        libraries.add(stem);
      }
    }
  }
}
