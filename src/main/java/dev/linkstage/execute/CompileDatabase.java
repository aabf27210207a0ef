package dev.linkstage.execute;

import com.google.gson.stream.JsonWriter;
import dev.linkstage.engine.Action;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Memo;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.Toolchain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Writes {@code compile_commands.json} for editors. Each entry is on a line of its own. */
public final class CompileDatabase {
  public static final String FILE = "compile_commands.json";

  private CompileDatabase() {}

  /**
   * Writes the commands of the chosen sources as one section of a module's database. The library
   * and the tests are built by different goals, so each has a section. A source that is compiled
   * several times gets its first command.
   */
  static void writeSection(
      ModuleSpec spec, String section, List<Action> actions, Predicate<Path> chosen) {
    Map<Path, Action> bySource = new TreeMap<>();
    for (Action action : actions.stream().flatMap(each -> each.compilations().stream()).toList()) {
      if (chosen.test(action.inputs().get(0))) {
        bySource.putIfAbsent(action.inputs().get(0), action);
      }
    }
    FileTrees.replace(
        section(spec, section),
        out -> {
          for (Action action : bySource.values()) {
            write(out, spec.baseDirectory(), action);
          }
        });
  }

  static Path section(ModuleSpec spec, String name) {
    return spec.stateDirectory().resolve("compile-commands").resolve(name + ".json");
  }

  /** Merges sections or whole databases, unless the result is up to date. Skips missing parts. */
  public static void merge(List<Path> parts, Path whole, Log log) {
    new Memo(FILE, whole.resolveSibling("linkstage/compile-commands.stamp"), log, parts)
        .run(
            inputs -> {
              // Each part is replaced by a rename, so its stamp can be trusted at once.
              parts.forEach(inputs::wrote);
              FileTrees.replace(
                  whole,
                  out -> {
                    String separator = "\n";
                    out.write("[");
                    for (Path part : parts.stream().filter(Files::exists).toList()) {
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
              inputs.wrote(whole);
            });
  }

  private static void write(Writer out, Path directory, Action action) throws IOException {
    JsonWriter json = new JsonWriter(out);
    json.beginObject().name("directory").value(directory.toString());
    json.name("file").value(action.inputs().get(0).toString());
    json.name("output").value(action.outputs().get(0).toString());
    json.name("arguments").beginArray();
    for (String argument : action.arguments()) {
      if (!argument.equals(Toolchain.GCC_KEEPS_LINKS)) {
        json.value(argument);
      }
    }
    json.endArray().endObject();
    out.write('\n');
  }
}
