package dev.linkstage.it;

import static dev.linkstage.it.Reactors.printing;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/**
 * A build with no change does not plan. Each module is first seen to skip planning, and then gets a
 * change that is in neither its pom nor the text of a source that it compiles.
 */
public class LastPlanIT {
  @ClassRule public static final Sandbox sandbox = new Sandbox();
  private static final String RECALLED = "Nothing that the last plan depends on has changed";

  /** Each has a program that prints 1 before the change and 2 after it. */
  private static final Map<String, Project> changing = new TreeMap<>();

  private static final Map<Path, String> lost = new HashMap<>();

  /** By module, a file that is in the fingerprint though no command reads it. */
  private static final Map<String, String> UNREAD =
      Map.of(
          "grouped",
          "other/never.c",
          "beside",
          "src/main/bin/unused.h",
          "rooted",
          "src/main/c/unused.h",
          "included",
          "inc/unused.h");

  private static Project root;
  private static Output again;
  private static Output edited;

  private static Project module(String name, String declarations, String value) {
    return root.module(name).file("src/main/bin/show.c", printing(declarations, value));
  }

  private static Project changing(String name, String declarations, String value) {
    changing.put(name, module(name, declarations, value));
    return changing.get(name);
  }

  private static String programOf(String sources) {
    return "<programs><program><name>show</name><sources>"
        + sources
        + "</sources></program></programs>";
  }

  @BeforeClass
  public static void buildChangeAndBuild() throws IOException {
    Tools.require("pkg-config");
    root = sandbox.project("root");
    for (String n : List.of("1", "2")) {
      root.file("v" + n + "/n.h", "#define N " + n + "\n")
          .file("v" + n + "/inner/up.h", "#include \"../n.h\"\n")
          .file("v" + n + "/n.c", "int n(void) { return " + n + "; }\n");
      Tools.run(root.path("v" + n), "cc", "-fPIC", "-c", "n.c");
      Tools.run(root.path("v" + n), "ar", "qc", "libn.a", "n.o");
      Reactors.script(root, "v" + n + "/mycc", "exec cc -DN=" + n + " \"$@\"");
    }
    point("late/mycc", "v1/mycc");
    point("linkedcc", "v1/mycc");
    point("include", "v1");
    point("inner", "v1/inner");
    Files.createDirectories(root.path("early"));
    root.file("pathconfig", "vendor v1\n")
        .file("pc/n.pc", "Name: n\nDescription: n\nVersion: 1\nCflags: -DN=1\n")
        .environment("LINKSTAGE_LOCAL_PATHCONFIG", root.path("pathconfig").toString())
        .environment("PKG_CONFIG_PATH", root.path("pc").toString())
        .environment(
            "PATH",
            String.join(
                File.pathSeparator,
                root.path("early").toString(),
                root.path("late").toString(),
                System.getenv("PATH")));

    changing("path", "", "N").configure("<cc>mycc</cc>");
    changing("compiler", "", "N").configure("<cc>" + root.path("linkedcc") + "</cc>");
    changing("folder", "#include <n.h>", "N").configure("<includeDirs>../include</includeDirs>");
    changing("system", "#include <n.h>", "N")
        .configure("<flags>-isystem," + root.path("include") + "</flags>");
    changing("dots", "#include <up.h>", "N").configure("<includeDirs>../inner</includeDirs>");
    changing("script", "int n(void);", "n()")
        .configure("<linkFlags>-u,n,script.ld</linkFlags>")
        .file("script.ld", "INPUT(\"" + root.path("inner") + "/../libn.a\")\n");
    changing("hidden", "#include <n.h>", "N").configure("<flags>-I../absent,-I../v1</flags>");
    changing("anchor", "#include <n.h>", "N").configure("<includeDirs>$vendor</includeDirs>");
    changing("library", "int n(void);", "n()")
        .configure("<links><link><path>$vendor/libn.a</path></link></links>");
    changing("package", "", "N").configure("<links><link><pkgConfig>n</pkgConfig></link></links>");
    changing("response", "", "N").configure("<flags>@flags</flags>").file("flags", "-DN=1\n");
    Project base =
        root.module("base")
            .file("src/main/c/base.c", "int base;")
            .configure("<publicDefines>N=1</publicDefines>");
    changing("consumer", "", "N").dependsOn(base);
    String starter = "extern int n; __attribute__((constructor)) static void s(void) { n = %d; }";
    changing("added", "int n = 1;", "n")
        .configure(programOf("src/main/bin/**"))
        .file("src/main/bin/deep/notes.txt", "");
    changing("removed", "int n = 2;", "n")
        .configure(programOf("src/main/bin/**"))
        .file("src/main/bin/deep/start.c", String.format(starter, 1));

    Project untested = module("untested", "", "0");
    module("excluding", "", "0").configure("<excludes>src/main/c/none.c</excludes>");
    Project sniffed = module("sniffed", "", "0").file("src/main/include/plain", "no header\n");
    UNREAD.forEach(
        (name, file) ->
            module(name, "", "0")
                .configure(
                    "<includeDirs>inc</includeDirs><groups><group><name>never</name>"
                        + "<when>false</when><sources>other/*.c</sources></group></groups>")
                .file("inc/unused.h", "int one;")
                .file("other/never.c", "int one;")
                .file(file, "int one;"));
    module("idle", "", "0").file("src/test/c/idle_test.c", "int main(void) { return 0; }\n");
    Project tested =
        module("tested", "", "0")
            .file(
                "src/test/c/one_test.c",
                "#include \"../../../n.h\"\nint main(void) { return N; }\n")
            .file("n.h", "#define N 0\n");
    Project metadata = root.module("metadata").file("src/main/c/a.c", "int a;");
    Project database = module("database", "", "0");
    // The two values have the same hashCode.
    Project defined = module("defined", "", "0").configure("<defines>N=Aa</defines>");
    Project damaged = module("damaged", "", "0");
    Project top = root.module("top").file("src/main/c/top.c", "int top;").dependsOn(base);
    module("warned", "", "0")
        .dependsOn(
            top,
            "<exclusions><exclusion><groupId>*</groupId><artifactId>base</artifactId></exclusion></exclusions>")
        .configure("<linkFlags>-Xlinker,--allow-shlib-undefined</linkFlags>");
    root.mvn("install");
    // The first install made the prefix's pathconfig, which anchors depend on.
    root.mvn("install");
    again = root.mvn("install", "-X");

    point("early/mycc", "v2/mycc");
    point("linkedcc", "v2/mycc");
    point("include", "v2");
    point("inner", "v2/inner");
    root.file("absent/n.h", "#define N 2\n")
        .edit("pathconfig", "1", "2")
        .edit("pc/n.pc", "N=1", "N=2");
    changing.get("response").edit("flags", "1", "2");
    base.configure("<publicDefines>N=2</publicDefines>");
    changing.get("added").file("src/main/bin/deep/start.c", String.format(starter, 2));
    Files.delete(changing.get("removed").path("src/main/bin/deep/start.c"));
    untested.file("src/test/c/first_test.c", "int main(void) { return 0; }\n");
    sniffed.file("src/main/include/plain", "#pragma once\n");
    UNREAD.forEach((name, file) -> root.edit(name + "/" + file, "one", "two"));
    defined.configure("<defines>N=BB</defines>");
    tested.edit("n.h", "0", "(1 - 1)");
    for (Path file :
        List.of(
            metadata.built("lib", "release", "libmetadata.module-metadata"),
            database.path("target/compile_commands.json"),
            database.path("target/link-plan.json"))) {
      lost.put(file, Text.read(file));
      Files.delete(file);
    }
    List<Path> plans = FileTrees.walk(damaged.path("target/linkstage/plans"), folder -> false);
    assertFalse(plans.isEmpty());
    plans.forEach(file -> FileTrees.write(file, Text.read(file).replace("show", "shaw")));
    edited = root.mvn("install", "-X");
  }

  private static void point(String link, String target) throws IOException {
    Files.createDirectories(FileTrees.parent(root.path(link)));
    Files.deleteIfExists(root.path(link));
    Files.createSymbolicLink(root.path(link), root.path(target));
  }

  @Test
  public void nothingIsPlannedWhileNothingChanges() {
    assertEquals(List.of(), again.ran());
    changing.keySet().forEach(name -> Reactors.of(again, name).has(RECALLED));
    for (String name : List.of("metadata", "database", "damaged", "untested", "sniffed")) {
      Reactors.of(again, name).has(RECALLED);
    }
    for (String name : List.of("idle", "tested")) {
      assertEquals(name, 3, Reactors.of(again, name).text().split(RECALLED).length);
    }
  }

  @Test
  public void eachChangeReachesTheProgram() {
    assertEquals(
        List.of(),
        changing.keySet().stream()
            .filter(name -> !changing.get(name).run("show").equals("2"))
            .toList());
  }

  @Test
  public void testsStillRunAndAreStillRebuilt() {
    Reactors.of(again, "idle").has("Passed idle_test");
    assertEquals(List.of("src/test/c/one_test.c"), Reactors.of(edited, "tested").ran("compile"));
  }

  @Test
  public void aModulesFirstTestRuns() {
    Reactors.of(edited, "untested").has("Passed first_test");
  }

  @Test
  public void aFileThatBecomesAHeaderIsInstalled() {
    assertEquals("#pragma once\n", root.read("sniffed/target/prefix/MercurySystem/include/plain"));
  }

  @Test
  public void theFingerprintFollowsFilesThatNoCommandReads() {
    for (String name : UNREAD.keySet()) {
      Reactors.of(again, name).has(RECALLED).lacks("Packing");
      assertEquals(List.of(), Reactors.of(edited, name).has("Packing").ran());
    }
  }

  @Test
  public void whatPlanningWroteComesBack() {
    assertEquals(3, lost.size());
    lost.forEach((file, text) -> assertEquals(text, Text.read(file)));
  }

  @Test
  public void editorsGetAChangedDefinition() {
    assertTrue(root.read("defined/target/compile_commands.json").contains("-DN=BB"));
  }

  @Test
  public void aDamagedPlanIsMadeAnewAndNothingRuns() {
    assertEquals(List.of(), Reactors.of(edited, "damaged").lacks(RECALLED, "[WARNING]").ran());
  }

  @Test
  public void eachBuildGivesAWarning() {
    Reactors.of(again, "warned").has("It will not start unless the system has that library");
    Reactors.of(again, "excluding").has(RECALLED, "matches no source or header");
  }

  @Test
  public void aVariableThatTheCompilerReadsIsSeen() {
    Project module =
        sandbox.project("variable").file("src/main/bin/show.c", printing("#include <n.h>", "N"));
    module.environment("CPATH", root.path("v1").toString()).mvn("install");
    module.mvn("install", "-X").has(RECALLED);
    module.environment("CPATH", root.path("v2").toString()).mvn("install");
    assertEquals("2", module.run("show"));
  }
}
