package dev.linkstage.external.installed;

import dev.linkstage.binary.ArFile;
import dev.linkstage.binary.BinaryEditor;
import dev.linkstage.binary.BinaryFile;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Grade;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.stream.Stream;

/**
 * Holds the library's files. A file whose content is unchanged is left alone, so that nothing that
 * uses it is rebuilt.
 */
final class OutputFolder {
  private final Path root;
  private final BuildContext context;
  private final Relocation relocation;
  private final Map<Path, LibraryFile> files = new LinkedHashMap<>();
  private final List<String> withBuildPath = new ArrayList<>();

  private final List<String> blanked = new ArrayList<>();

  /** The files that name a folder in the prefix that the project was configured for. */
  private final Map<String, String> withPrefix = new TreeMap<>();

  OutputFolder(BuildContext context, Relocation relocation) {
    this.root = context.work().real().resolve("library");
    this.context = context;
    this.relocation = relocation;
  }

  Path folder(Role role) {
    return root.resolve(role.toString());
  }

  /** Adds an installed file, with its run paths set and the build folder's path taken out. */
  void add(LibraryFile file) {
    String start = BinaryFile.read(file.source(), in -> in.text(0, 1 << 10));
    if (start.startsWith("\177ELF")) {
      context.runPaths().fill(file, context.setup());
    }
    // A coverage build must name its folders, for gcov.
    Map<Long, String> buildPaths =
        context.runPaths().variant().grade().has("cov")
            ? Map.of()
            : BinaryText.find(file.source(), relocation.buildPaths());
    boolean isText = start.indexOf('\0') < 0 && !ArFile.isArchive(start);
    boolean isScript = file.role() == Role.PROGRAM && start.startsWith("#!");
    if (isText && (isScript || !buildPaths.isEmpty())) {
      String text = relocation.read(file.source());
      String relocated = isScript ? Relocation.script(text) : text;
      write(file.role(), file.name(), relocated)
          .toFile()
          .setExecutable(Files.isExecutable(file.source()), false);
      if (isScript) {
        // A shell script finds its prefix, but only the gnu layout has these folders there.
        notePrefix(
            file,
            Relocation.IN_PREFIX
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .filter(
                    path ->
                        relocated.equals(text) || path.matches(".*/(share|etc|libexec)(/.*)?")));
      }
      return;
    }
    if (!isText && file.role() != Role.DATA) {
      notePrefix(file, BinaryText.find(file.source(), Relocation.IN_PREFIX).values().stream());
    }
    if (!buildPaths.isEmpty()) {
      blank(file, start, buildPaths);
    }
    Path copy = claim(file.role(), file.name());
    if (!Files.isRegularFile(copy) || !FileTrees.sameContent(copy, file.source())) {
      FileTrees.copy(file.source(), copy);
    }
  }

  private void notePrefix(LibraryFile file, Stream<String> paths) {
    paths.findFirst().ifPresent(path -> withPrefix.put(file.name(), path));
  }

  /** Overwrites each path with one of the same length that nobody can create. */
  private void blank(LibraryFile file, String start, Map<Long, String> paths) {
    boolean isMachO = start.startsWith(Relocation.MACH_O);
    Grade grade = context.runPaths().variant().grade();
    // A debugger finds the objects of a Mach-O binary, which hold its DWARF, by these paths.
    if (isMachO && (grade.has("debug") || grade.has("relwithdebinfo"))) {
      withBuildPath.add(file.name());
      return;
    }
    Map<Long, String> blanks = new TreeMap<>(paths);
    blanks.replaceAll(
        (at, path) -> (WorkFolder.PREFIX + "/".repeat(path.length())).substring(0, path.length()));
    BinaryText.overwrite(file.source(), blanks);
    if (start.startsWith("PK\3\4") || (isMachO && !BinaryEditor.renewSignature(file.source()))) {
      throw LinkstageException.of(
          "external: the project writes the path of its build folder into %s, whose checksums or signature do not allow blanking it out. Leave the path or the file out, with an option in <args> or a patch.",
          file.name());
    }
    blanked.add(file.name());
  }

  Path write(Role role, String name, String latin1) {
    Path file = claim(role, name);
    FileTrees.write(file, Latin1.bytes(latin1));
    return file;
  }

  private Path claim(Role role, String name) {
    Path file = folder(role).resolve(name);
    files.put(file, new LibraryFile(role, name, file));
    return file;
  }

  /** Deletes what an earlier build left, and returns the files. */
  List<LibraryFile> finish() {
    FileTrees.walk(root, folder -> false).stream()
        .filter(file -> !files.containsKey(file))
        .forEach(FileTrees::delete);
    warn(
        withBuildPath,
        "the project writes the path of its build folder into %s, which will be published with it. Look for an option or a patch that leaves the path out.");
    warn(
        blanked,
        "the project writes the path of its build folder into %s. The path has been blanked out, so that code cannot read files from there. Look for an option or a patch that leaves it out.");
    warn(
        withPrefix.entrySet().stream()
            .map(file -> file.getKey() + " (" + file.getValue() + ")")
            .toList(),
        "the project has compiled a folder of its prefix into %s. No such folder exists, so give the real one at run time, or name it in <runPrefix>.");
    return List.copyOf(files.values());
  }

  private void warn(List<String> names, String message) {
    if (!names.isEmpty()) {
      context.log().warn("external: " + message.replace("%s", Text.list(names)));
    }
  }
}
