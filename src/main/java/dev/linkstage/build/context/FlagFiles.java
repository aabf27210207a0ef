package dev.linkstage.build.context;

import dev.linkstage.support.Observed;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The files and folders that the user's own flags name, which a build must track like its own. */
public final class FlagFiles {
  private static final List<String> SEARCH_OPTIONS = List.of("-I", "/I", "-isystem", "-idirafter");
  private static final List<String> UNREPORTED_OPTIONS =
      List.of(
          "@",
          "-Wl,@",
          "-Wa,@",
          "-specs=",
          "--specs=",
          "-fprofile-use=",
          "-fprofile-instr-use=",
          "-fplugin=",
          "-fsanitize-ignorelist=");

  private FlagFiles() {}

  /**
   * The folders that are searched for quoted includes alone, then {@code includeDirs}, then those
   * that flags add.
   */
  public static List<Path> searchPath(List<String> flags, List<Path> includeDirs, Path base) {
    List<Path> folders = new ArrayList<>();
    operands(flags, List.of("-iquote"))
        .forEach(folder -> folders.add(base.resolve(folder).normalize()));
    folders.addAll(includeDirs);
    operands(flags, SEARCH_OPTIONS)
        .forEach(folder -> folders.add(base.resolve(folder).normalize()));
    return folders;
  }

  /** The names of the headers that are included before each source. */
  public static List<String> forcedIncludes(List<String> flags) {
    return operands(flags, List.of("-include", "-imacros", "/FI"));
  }

  /**
   * The existing files that a compiler or linker reads and lists in no depfile, such as response
   * files.
   */
  public static List<Path> unreported(List<String> flags, Path base) {
    List<String> names = operands(flags, UNREPORTED_OPTIONS);
    return names.isEmpty()
        ? List.of()
        : names.stream()
            .map(name -> base.resolve(name).normalize())
            .filter(Observed::isRegularFile)
            .toList();
  }

  private static List<String> operands(List<String> flags, List<String> options) {
    List<String> operands = new ArrayList<>();
    for (Iterator<String> rest = flags.iterator(); rest.hasNext(); ) {
      String flag = rest.next();
      for (String option : options) {
        if (flag.startsWith(option)) {
          operands.add(
              flag.equals(option) && rest.hasNext()
                  ? rest.next()
                  : flag.substring(option.length()));
        }
      }
    }
    return operands;
  }
}
