package dev.linkstage.build.context;

import com.google.gson.stream.JsonWriter;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.Crc64;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Observed;
import dev.linkstage.toolchain.Toolchain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Collects compile commands for {@code compile_commands.json}. Each source keeps its first command.
 */
public final class CompileDatabase {
  public static final String FILE = "compile_commands.json";

  private record Entry(Path object, List<String> arguments) {}

  private final Map<Path, Entry> entries = new HashMap<>();

  public void add(Path source, Path object, List<String> arguments) {
    entries.putIfAbsent(source, new Entry(object, arguments));
  }

  /** The commands of just these sources. */
  public CompileDatabase only(Set<Path> sources) {
    CompileDatabase part = new CompileDatabase();
    part.entries.putAll(entries);
    part.entries.keySet().retainAll(sources);
    return part;
  }

  /**
   * Saves these commands as one section of a module's database, and writes that anew if they
   * changed. The module and its tests are built by different goals, so each has a section.
   */
  public void save(ModuleSpec spec, String section) {
    Path sections = spec.stateDirectory().resolve("compile-commands");
    long digest = Crc64.of(spec.baseDirectory().toString());
    for (Entry entry : entries.values()) {
      digest += Crc64.of(String.join("\0", entry.arguments()));
    }
    Path file = sections.resolve(section + "-" + Long.toHexString(digest) + ".json");
    Path whole = spec.buildDirectory().resolve(FILE);
    if (!Files.exists(file) || !Files.exists(whole)) {
      replace(spec, section, file, whole);
    }
    Observed.wrote(file);
    // Not by its stamp, which the other section changes.
    Observed.exists(whole);
  }

  private void replace(ModuleSpec spec, String section, Path file, Path whole) {
    Path sections = FileTrees.parent(file);
    for (Path old : FileTrees.walk(sections, folder -> false)) {
      if (FileTrees.name(old).startsWith(section + "-")) {
        FileTrees.delete(old);
      }
    }
    FileTrees.replace(file, out -> write(out, spec.baseDirectory()));
    merge(
        FileTrees.walk(sections, folder -> false).stream()
            .filter(part -> FileTrees.name(part).endsWith(".json"))
            .toList(),
        whole);
  }

  /**
   * Joins databases that this class wrote: they have one entry a line, so none is held in memory.
   */
  public static void merge(List<Path> parts, Path whole) {
    FileTrees.replace(
        whole,
        out -> {
          String separator = "\n";
          out.write("[");
          for (Path part : parts) {
            try (BufferedReader in = Files.newBufferedReader(part)) {
              for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (line.startsWith("{")) {
                  out.write(separator);
                  out.write(line, 0, line.lastIndexOf('}') + 1);
                  separator = ",\n";
                }
              }
            }
          }
          out.write("\n]\n");
        });
  }

  private void write(Writer out, Path directory) throws IOException {
    for (Map.Entry<Path, Entry> entry : new TreeMap<>(entries).entrySet()) {
      JsonWriter json = new JsonWriter(out);
      json.beginObject()
          .name("directory")
          .value(directory.toString())
          .name("file")
          .value(entry.getKey().toString());
      json.name("output")
          .value(entry.getValue().object().toString())
          .name("arguments")
          .beginArray();
      for (String argument : entry.getValue().arguments()) {
        if (!argument.equals(Toolchain.GCC_KEEPS_LINKS)) {
          json.value(argument);
        }
      }
      json.endArray().endObject();
      out.write('\n');
    }
  }
}
