package dev.linkstage.plan;

import dev.linkstage.model.Command;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.plan.source.SourceTree;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.toolchain.Toolchain;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the {@code tool} of a generator stands for. */
public sealed interface GeneratorTool {
  /**
   * A place that names a tool.
   *
   * @param owner the tool, program or test that gets the outputs; null for the library
   */
  record Use(Variant variant, @Nullable String owner, String name) {}

  /** A tool in {@code src/build}, which the plan builds for the build machine with this spec. */
  record Source(
      SourceTree.Executable source,
      ModuleSpec spec,
      Variant host,
      ResolvedLinks links,
      CheckResults checks)
      implements GeneratorTool {}

  /** A tool's command line, and the files whose change makes its output stale. */
  record Program(Command command, List<Path> files) implements GeneratorTool {
    public static Program at(Path file) {
      return new Program(Command.of(List.of(file.toString())), List.of(file));
    }

    public Program reading(List<Path> more) {
      return new Program(command, Stream.concat(files.stream(), more.stream()).toList());
    }

    /** A program that Linkstage builds, and that loads these libraries. */
    public static Program built(Toolchain host, Path program, Libraries libraries) {
      List<Path> shared =
          libraries.libraries().stream()
              .flatMap(library -> library.files().stream())
              .filter(file -> file.role() == Role.SHARED || file.role() == Role.RUNTIME)
              .map(LibraryFile::source)
              .toList();
      Command run =
          host.run(program, List.of(), shared.stream().map(FileTrees::parent).distinct().toList())
              .orElseThrow(
                  () ->
                      LinkstageException.of(
                          "The generator %s cannot run on this machine. %s",
                          FileTrees.name(program), host.whyNotRunnable()));

      // The tool inherits the variant's grade. Under asan, its memory leaks must not fail the
      // build.
      return new Program(
          run.plusEnvironment(Map.of("LSAN_OPTIONS", "detect_leaks=0")),
          Stream.concat(Stream.of(program), shared.stream()).toList());
    }
  }
}
