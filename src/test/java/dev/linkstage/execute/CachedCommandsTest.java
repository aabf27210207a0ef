package dev.linkstage.execute;

import static dev.linkstage.execute.EditedModule.APP;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Grade;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Compiles and links come from the shared cache, and only where running them gives the same. */
public class CachedCommandsTest {
  private static final String COMPILE = "compile " + APP;

  @Rule public final Sandbox sandbox = new Sandbox();

  private EditedModule module(String checkout) {
    EditedModule module = new EditedModule(sandbox.path(checkout + "/m"));
    module.compiler(Tools.require("gcc"));
    module.cache(sandbox.path("cache"));
    return module;
  }

  private static void assertRestored(EditedModule module, int value) {
    module.clean();
    assertEquals(value, module.build());
    assertEquals(module.log(), List.of(), module.started());
  }

  /** The program returns 1, also from the cache, and then 2 after the edit and a clean. */
  private static void assertNoticed(EditedModule module, Runnable edit) {
    assertEquals(1, module.build());
    assertRestored(module, 1);
    module.clean();
    edit.run();
    assertEquals(2, module.build());
  }

  private static List<Path> files(EditedModule module, String extension) {
    return FileTrees.walk(module.path("target"), folder -> false).stream()
        .filter(file -> file.toString().endsWith(extension))
        .toList();
  }

  @Test
  public void afterCleanAndOneEditOneFileCompilesAndWarningsAreShownAgain() {
    EditedModule module = module("a");
    module.write("src/main/c/one.c", "#warning mind this\nint one(void) { return 1; }\n");
    module.write("src/main/c/two.c", "int two(void) { return 0; }\n");
    module.program("int one(void), two(void);\n#define V one() + two()");
    assertEquals(1, module.build());

    assertRestored(module, 1);
    assertTrue(module.log(), module.log().contains("#warning mind this"));
    assertTrue(module.log(), module.log().matches("(?s).*Ran 0 steps .*; 6 from the cache;.*"));
    module.assertNothingRuns();

    module.clean();
    module.write("src/main/c/two.c", "int two(void) { return 4; }\n");
    assertEquals(5, module.build());
    assertEquals(
        List.of("compile src/main/c/two.c"),
        module.started().stream().filter(step -> step.startsWith("compile")).toList());

    // A switch back to the first branch, without clean.
    module.write("src/main/c/two.c", "int two(void) { return 0; }\n");
    assertEquals(1, module.build());
    assertEquals(List.of(), module.started());
  }

  @Test
  public void anotherCheckoutGetsWhatItWouldBuild() {
    byte[][] programs = new byte[3][];
    for (int i = 0; i < programs.length; i++) {
      EditedModule module = module("checkout" + "x".repeat(i));
      module.specs.grades = List.of(new Grade("debug"));
      module.define("src/main/include/v.h", 1);
      module.program("#include <v.h>\nconst char *file = __FILE__;");
      if (i == 2) {
        module.specs.results = null;
      }
      programs[i] = Text.bytes(module.compile());
      assertEquals(module.log(), i != 1, module.started().contains(COMPILE));
    }
    assertArrayEquals(programs[2], programs[1]);
  }

  @Test
  public void aHeaderThatHidesAnotherOrIsAskedForIsNoticed() {
    EditedModule hidden = module("hidden");
    hidden.flags("-Iearly", "-isystem", sandbox.path("system").toString());
    hidden.define(sandbox.path("system/v.h").toString(), 1);
    hidden.program("#include <v.h>");
    assertNoticed(hidden, () -> hidden.define("early/v.h", 2));
    FileTrees.delete(hidden.path("early"));
    assertNoticed(hidden, () -> hidden.define(sandbox.path("system/v.h").toString(), 2));

    EditedModule asked = module("asked");
    asked.flags("-Iearly");
    asked.program("#if __has_include(<new.h>)\n#define V 2\n#else\n#define V 1\n#endif");
    assertNoticed(asked, () -> asked.write("early/new.h", ""));
  }

  @Test
  public void anotherCompilerOrItsSettingsAreNoticed() throws IOException {
    // clang reads the file of options that lies beside its own.
    Path real = Tools.require("clang-19").toRealPath();
    Path copy = sandbox.path("llvm/bin/clang");
    FileTrees.copy(real, copy);
    Files.createSymbolicLink(sandbox.path("llvm/lib"), real.resolveSibling("../lib"));

    EditedModule module = module("a");
    module.compiler(copy);
    module.program("#ifndef V\n#define V (__GNUC__ > 4 ? 3 : 1)\n#endif");
    assertNoticed(module, () -> FileTrees.write(copy.resolveSibling("clang.cfg"), "-DV=2\n"));
    module.clean();
    module.compiler(Tools.require("gcc"));
    assertEquals(3, module.build());
  }

  @Test
  public void aFileOfOneCheckoutDoesNotStandForThatOfAnother() {
    EditedModule first = module("a");
    EditedModule second = module("b");
    for (EditedModule module : List.of(first, second)) {
      module.define("v.h", 1);
      module.program("#include \"" + first.path("v.h") + "\"");
    }
    assertEquals(1, first.build());
    first.define("v.h", 2);
    assertEquals(2, second.build());

    // The linker reads this script by a relative name.
    for (EditedModule module : List.of(first, second)) {
      module.write("value.ld", "value = " + (module.equals(first) ? 3 : 4) + ";\n");
      module.write("outer.ld", "INCLUDE value.ld\n");
      module.flags("-fno-pic");
      module.specs.linkFlags = List.of("-no-pie", "outer.ld");
      module.program("extern char value[];\n#define V (int) (long) value");
    }
    assertEquals(3, first.build());
    assertEquals(4, second.build());
  }

  @Test
  public void sideOutputsComeBackAndCoverageStaysInItsCheckout() {
    for (String checkout : List.of("a", "b")) {
      EditedModule module = module(checkout);
      module.specs.grades = List.of(new Grade("debug.cov"));
      module.flags("-gsplit-dwarf", "-fstack-usage");
      module.program("#define V 1");
      assertEquals(1, module.build());
      assertTrue(module.started().contains(COMPILE));

      assertRestored(module, 1);
      for (String extension : List.of(".gcno", ".gcda", ".dwo", ".su")) {
        assertEquals(extension, 1, files(module, extension).size());
      }
    }
  }

  @Test
  public void whatHasUnknownInputsOrOutputsRunsAgain() {
    EditedModule dated = module("dated");
    dated.write("src/main/include/v.h", "#define V (__TIME__[2] == ':')\n");
    dated.program("#include <v.h>");
    assertRunsAgain(dated, COMPILE);

    EditedModule mapped = module("mapped");
    mapped.specs.linkFlags = List.of("-Wl,-Map," + sandbox.path("app.map"));
    mapped.program("#define V 1");
    assertRunsAgain(mapped, "link app");

    EditedModule listed = module("listed");
    listed.flags(
        "-foptimization-record-file=" + sandbox.path("record"), "-fsave-optimization-record");
    listed.compiler(Tools.require("clang-19"));
    listed.program("#define V 1");
    assertRunsAgain(listed, COMPILE);

    EditedModule wrapped = module("wrapped");
    wrapped.compiler(wrapped.script("cc", "exec gcc \"$@\" -DV=$(cat val*)"));
    wrapped.write("value", "1");
    wrapped.program("");
    assertRunsAgain(wrapped, COMPILE);
  }

  private static void assertRunsAgain(EditedModule module, String step) {
    assertEquals(1, module.build());
    module.clean();
    assertEquals(1, module.build());
    assertTrue(module.log(), module.started().contains(step));
  }

  @Test
  public void anEditedOutputOrADamagedEntryDoesNoHarm() throws IOException {
    EditedModule module = module("a");
    module.program("#define V 1");
    for (int round = 0; round < 2; round++) {
      // Rewrites the file in place: first one that was stored, and then one that was restored.
      Files.writeString(module.compile(), "spoiled");
      module.clean();
    }
    assertRestored(module, 1);

    for (Path entry : FileTrees.walk(sandbox.path("cache/results-1"), folder -> false)) {
      byte[] bytes = Text.bytes(entry);
      bytes[Math.max(0, bytes.length - 400)] ^= 1;
      Files.write(entry, bytes);
    }
    module.clean();
    assertEquals(1, module.build());
    assertFalse(module.log(), module.log().contains("from the cache"));
    assertRestored(module, 1);
  }

  @Test
  public void theInterfacesOfModulesComeFromTheCache() {
    for (String cc : List.of("gcc", "clang-19")) {
      EditedModule module = module(cc);
      module.compiler(Tools.require(cc));
      module.write(
          "src/main/cpp/m.cppm", "export module m;\nexport inline constexpr int one = 1;\n");
      module.write("src/main/bin/app.cpp", "import m;\nint main() { return one; }\n");
      assertEquals(1, module.build());

      module.clean();
      module.write(
          "src/main/cpp/m.cppm", "export module m;\nexport inline constexpr int one = 1;\n\n");
      module.write(
          "src/main/cpp/m.cppm", "export module m;\nexport inline constexpr int one = 1;\n");
      module.write("src/main/bin/app.cpp", "import m;\nint main() { return one + 1; }\n");
      assertEquals(2, module.build());
      assertFalse(module.log(), module.started().toString().contains("m.cppm"));
    }
  }
}
