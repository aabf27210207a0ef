package dev.linkstage.external;

import com.google.gson.stream.JsonWriter;
import dev.linkstage.external.tool.CompileCommand;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.support.FileTrees;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Writes a project's compiles as a section of {@code compile_commands.json}, for the original
 * sources and not their copies.
 */
record ProjectCompiles(WorkFolder work, Path origin) {
  Path file() {
    return work.real().resolve("compile-commands.json");
  }

  /** Each entry is on a line of its own, and a source gets its first command. */
  void write(List<CompileCommand> commands) {
    Map<Path, CompileCommand> bySource = new TreeMap<>();
    commands.forEach(
        command -> bySource.putIfAbsent(original(command.file()).orElse(command.file()), command));
    // Most compiles have the same include folders.
    Map<Path, Optional<Path>> folders = new HashMap<>();
    FileTrees.replace(
        file(),
        out -> {
          for (Map.Entry<Path, CompileCommand> entry : bySource.entrySet()) {
            JsonWriter json = new JsonWriter(out);
            json.beginObject().name("directory").value(entry.getValue().directory().toString());
            json.name("file").value(entry.getKey().toString()).name("arguments").beginArray();
            for (String argument : arguments(entry.getValue(), entry.getKey(), folders)) {
              json.value(argument);
            }
            json.endArray().endObject();
            out.write('\n');
          }
        });
  }

  /**
   * An include folder's copy stays on the path after the original, for the headers that the build
   * generates there.
   */
  private List<String> arguments(
      CompileCommand command, Path source, Map<Path, Optional<Path>> folders) {
    List<String> arguments = new ArrayList<>();
    for (String argument : command.arguments()) {
      boolean include = argument.startsWith("-I");
      Optional<Path> path =
          argument.startsWith("-") && !include
              ? Optional.empty()
              : FileTrees.parse(argument.substring(include ? 2 : 0))
                  .map(command.directory()::resolve)
                  .map(Path::normalize);
      if (include) {
        path.flatMap(folder -> folders.computeIfAbsent(folder, this::original))
            .ifPresent(folder -> arguments.add("-I" + folder));
      }
      arguments.add(path.equals(Optional.of(command.file())) ? source.toString() : argument);
    }
    return arguments;
  }

  private Optional<Path> original(Path path) {
    return work.spellings(work.source()).stream()
        .map(Path::of)
        .filter(path::startsWith)
        .map(copy -> origin.resolve(copy.relativize(path)))
        .filter(Files::exists)
        .findFirst();
  }
}
