package dev.linkstage.execute;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Library;
import dev.linkstage.model.Role;
import dev.linkstage.model.spec.GeneratorSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.model.spec.ToolSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.testing.Specs;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A module with one program, which a test edits and builds in process, with real tools. */
final class EditedModule {
  static final String APP = "src/main/bin/app.c";

  final Specs specs;
  private final List<String> logged = new CopyOnWriteArrayList<>();

  EditedModule(Path base) {
    specs = new Specs("m", base);
  }

  Path path(String name) {
    return specs.base.resolve(name).normalize();
  }

  Path write(String name, String text) {
    FileTrees.write(path(name), text);
    return path(name);
  }

  Path script(String name, String text) {
    assertTrue(write(name, "#!/bin/sh\n" + text + "\n").toFile().setExecutable(true));
    return path(name);
  }

  void define(String header, int value) {
    write(header, "#define V " + value + "\n");
  }

  /** Writes a program that returns {@code V}. */
  void program(String start) {
    write(APP, start + "\nint main(void) { return V; }\n");
  }

  void settings(String precompiledHeader, String... flags) {
    specs.settings =
        new Settings(
            List.of(),
            List.of(),
            List.of(flags),
            List.of(),
            List.of(),
            null,
            null,
            precompiledHeader,
            null);
  }

  void flags(String... flags) {
    settings(null, flags);
  }

  void compiler(Object cc) {
    specs.tools = new ToolSpec(cc.toString(), null, List.of(), specs.tools.launcher());
  }

  /** Compiles through a ccache whose files are in this folder. */
  void ccache(Path folder) {
    Path launcher =
        script(
            folder.resolve("launcher").toString(),
            "unset CCACHE_DISABLE; export CCACHE_DIR='%s' CCACHE_SLOPPINESS=include_file_ctime,include_file_mtime\nexec '%s' \"$@\""
                .formatted(folder, Tools.require("ccache")));
    specs.tools = new ToolSpec(specs.tools.cc(), null, List.of(), launcher.toString());
  }

  /** Keeps results in this folder, where they outlive {@link #clean}. */
  void cache(Path folder) {
    specs.results = new SharedCache(folder).withResults(1 << 30, null, Log.NONE).results();
  }

  void clean() {
    FileTrees.delete(path("target"));
  }

  /** A generator whose standard output is the header. */
  static GeneratorSpec generator(
      String tool, List<String> inputs, String header, String depfile, String... args) {
    return new GeneratorSpec(
        tool, inputs, List.of(header), List.of(args), true, null, false, depfile);
  }

  /** Builds as the goal does, with the cached plan, and returns the program. */
  Path compile() {
    logged.clear();
    Library library =
        specs
            .pipeline(Dependencies.NONE, Inputs.MACHINE, 2, (level, message) -> logged.add(message))
            .compile()
            .get(0)
            .library();
    return library.files(Role.PROGRAM).get(0).source();
  }

  /** Builds, and returns the program's exit code. */
  int build() {
    return Tools.attempt(specs.base, Map.of(), compile()).exitCode();
  }

  /** The commands of the last build, each with its reason. */
  List<String> ran() {
    return logged.stream().filter(line -> line.startsWith("run ")).toList();
  }

  /** The first two words of each command of the last build that the cache did not stand in for. */
  List<String> started() {
    return ran().stream()
        .map(line -> line.substring("run ".length(), line.indexOf(": ")))
        .filter(label -> !logged.contains("from the cache: " + label))
        .map(label -> label.replaceFirst(" \\(.*", ""))
        .sorted()
        .toList();
  }

  String log() {
    return String.join("\n", logged);
  }

  void assertNothingRuns() {
    compile();
    assertEquals(List.of(), ran());
  }

  /** The program returns 1, then 2 after the edit, and a further build runs nothing. */
  void assertNoticed(Runnable edit) {
    String where = specs.tools.cc() + " " + specs.settings.flags();
    assertEquals(where, 1, build());
    edit.run();
    assertEquals(where, 2, build());
    assertNothingRuns();
  }
}
