package dev.linkstage.external;

import dev.linkstage.binary.BinaryFile;
import dev.linkstage.external.tool.StarterScript;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.Link;
import dev.linkstage.model.Variant;
import dev.linkstage.plan.PlanRequest;
import dev.linkstage.resolve.BuildPrograms;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.Log;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The programs of the links with the mode tool, as an external project sees them. Each is a script
 * in a folder with nothing else, because CMake looks for libraries beside each folder on {@code
 * PATH}.
 */
record ProjectTools(List<BuildPrograms.Installed> tools) {
  static ProjectTools of(PlanRequest request, List<Link> links, Variant variant, Log log) {
    return new ProjectTools(
        links.stream()
            .map(link -> BuildPrograms.ofTool(request, link, variant.grade()).install(log))
            .toList());
  }

  /** The folders that come first on {@code PATH}. */
  List<Path> folders(WorkFolder work) {
    return Host.WINDOWS
        ? programs().stream().map(FileTrees::parent).distinct().toList()
        : tools.isEmpty() ? List.of() : List.of(work.tools());
  }

  private List<Path> programs() {
    return tools.stream().flatMap(tool -> tool.programs().stream()).toList();
  }

  /**
   * Writes the scripts, after the dependencies' prefix. A linked dependency's package files name
   * its program in that prefix, which is the target's, so a script takes its place there too.
   */
  void write(WorkFolder work) {
    FileTrees.delete(work.tools());
    Set<String> names = new HashSet<>();
    for (Path program : Host.WINDOWS ? List.<Path>of() : programs()) {
      String name = FileTrees.name(program);
      if (names.add(name)) {
        StarterScript.write(work.tools().resolve(name), List.of(program.toString()));
        for (String file : List.of(name, name + ".exe")) {
          Path ofTarget = work.dependencies().resolve("bin").resolve(file);
          // A script such as geo-config describes the target's library, and runs here as it is.
          if (Files.exists(ofTarget, LinkOption.NOFOLLOW_LINKS) && !isScript(ofTarget)) {
            FileTrees.delete(ofTarget);
            StarterScript.write(ofTarget, List.of(program.toString()));
          }
        }
      }
    }
  }

  private static boolean isScript(Path file) {
    return BinaryFile.read(file, in -> in.text(0, 2)).equals("#!");
  }
}
