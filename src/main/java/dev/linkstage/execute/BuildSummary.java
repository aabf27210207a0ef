package dev.linkstage.execute;

import dev.linkstage.engine.Summary;
import dev.linkstage.model.Built;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Logs what a build has made, and how many steps it ran. */
record BuildSummary(ModuleSpec spec, Log log) {
  void report(List<Built> results, Summary summary) {
    results.forEach(built -> log.info(summaryLine(built.library())));
    if (summary.ran() + summary.restored() > 0) {
      Path outputs = spec.buildDirectory().resolve(spec.systemDirectory());
      String folder = FileTrees.relative(spec.baseDirectory(), outputs);
      String steps = Text.count(summary.ran(), "step");
      String cached = summary.restored() > 0 ? summary.restored() + " from the cache; " : "";
      log.info(
          "Ran " + steps + " in " + folder + "; " + cached + summary.upToDate() + " up to date");
    } else if (summary.upToDate() > 0) {
      log.info(NativeBuild.UP_TO_DATE);
    }
  }

  private static String summaryLine(Library library) {
    List<String> made =
        Stream.of(Role.STATIC, Role.SHARED, Role.PROGRAM)
            .flatMap(role -> library.files(role).stream())
            .map(LibraryFile::name)
            .toList();
    String otherwise =
        library.files().isEmpty()
            ? "no files of its own"
            : Text.count(
                library.files().size(), library.file(Role.OTHER).isPresent() ? "file" : "header");
    return library.name()
        + " "
        + library.variant()
        + ": "
        + (made.isEmpty() ? otherwise : Text.list(made));
  }
}
