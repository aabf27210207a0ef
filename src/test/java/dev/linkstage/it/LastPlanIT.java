package dev.linkstage.it;

import static dev.linkstage.it.Reactors.printing;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.it.ReactorCases.Case;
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
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/**
 * A build with no change reuses the cached plan. Each case first checks that, and then changes
 * something other than the text of a compiled source, which the next build must notice.
 */
public class LastPlanIT {
  @ClassRule public static final Sandbox SANDBOX = new Sandbox();
  private static final ReactorCases CASES = new ReactorCases();
  private static final String PLAN_REUSED = "Nothing that the last plan depends on has changed";
  private static final String EMPTY_MAIN = "int main(void) { return 0; }\n";
  private static final String ONE_PROGRAM =
      "<programs><program><name>show</name><sources>src/main/bin/**</sources></program></programs>";

  /** The text of each file that a case deleted from {@code target}. */
  private static final Map<Path, String> DELETED = new HashMap<>();

  private static Project root;
  private static Output unchanged;
  private static Output edited;

  @BeforeClass
  public static void buildEditAndBuild() throws IOException {
    Tools.require("pkg-config");
    root = SANDBOX.project("root");
    writeVersion(1);
    writeVersion(2);
    Files.createDirectories(root.path("early"));
    root.file("pathconfig", "headers v1\narchives v1\n")
        .environment("LINKSTAGE_LOCAL_PATHCONFIG", root.path("pathconfig").toString())
        .environment("PKG_CONFIG_PATH", root.path("pc").toString())
        .environment(
            "PATH",
            String.join(
                File.pathSeparator,
                root.path("early").toString(),
                root.path("late").toString(),
                System.getenv("PATH")));
    CASES.write(root);
    root.mvn("install");
    // The first install made the prefix's pathconfig, which anchors depend on.
    root.mvn("install");
    unchanged = root.mvn("install", "-X");
    CASES.edit();
    edited = root.mvn("install", "-X");
  }

  @Test
  public void aBuildWithNoChangeRunsNothing() {
    assertEquals(List.of(), unchanged.ran());
  }

  private static final Case PATH =
      CASES
          .add(
              "path",
              module -> {
                link("late/mycc", "v1/mycc");
                show(module, "", "N").configure("<cc>mycc</cc>");
              })
          .thenEdit(module -> link("early/mycc", "v2/mycc"));

  @Test
  public void aNewCompilerEarlierOnThePathIsUsed() {
    assertChangeIsSeen(PATH);
  }

  private static final Case COMPILER =
      CASES
          .add(
              "compiler",
              module ->
                  show(module, "", "N").configure("<cc>" + link("linkedcc", "v1/mycc") + "</cc>"))
          .thenEdit(module -> link("linkedcc", "v2/mycc"));

  @Test
  public void aRetargetedCompilerSymlinkIsFollowed() {
    assertChangeIsSeen(COMPILER);
  }

  private static final Case FOLDER =
      CASES
          .add(
              "folder",
              module -> {
                link("include", "v1");
                show(module, "#include <n.h>", "N")
                    .configure("<includeDirs>../include</includeDirs>");
              })
          .thenEdit(module -> link("include", "v2"));

  @Test
  public void aRetargetedIncludeFolderIsFollowed() {
    assertChangeIsSeen(FOLDER);
  }

  private static final Case SYSTEM_FOLDER =
      CASES
          .add(
              "system-folder",
              module ->
                  show(module, "#include <n.h>", "N")
                      .configure("<flags>-isystem," + link("system", "v1") + "</flags>"))
          .thenEdit(module -> link("system", "v2"));

  @Test
  public void aRetargetedSystemIncludeFolderIsFollowed() {
    assertChangeIsSeen(SYSTEM_FOLDER);
  }

  private static final Case DOTS =
      CASES
          .add(
              "dots",
              module -> {
                link("inner", "v1/inner");
                show(module, "#include <up.h>", "N")
                    .configure("<includeDirs>../inner</includeDirs>");
              })
          .thenEdit(module -> link("inner", "v2/inner"));

  @Test
  public void anIncludeThatClimbsOutOfASymlinkIsFollowed() {
    assertChangeIsSeen(DOTS);
  }

  private static final Case SCRIPT =
      CASES
          .add(
              "script",
              module ->
                  show(module, "int n(void);", "n()")
                      .configure("<linkFlags>-u,n,script.ld</linkFlags>")
                      .file(
                          "script.ld",
                          "INPUT(\"" + link("scripted", "v1/inner") + "/../libn.a\")\n"))
          .thenEdit(module -> link("scripted", "v2/inner"));

  @Test
  public void aLinkerScriptThatClimbsOutOfASymlinkIsFollowed() {
    assertChangeIsSeen(SCRIPT);
  }

  private static final Case SHADOWED =
      CASES
          .add(
              "shadowed",
              module ->
                  show(module, "#include <n.h>", "N")
                      .configure("<flags>-I../absent,-I../v1</flags>"))
          .thenEdit(module -> root.file("absent/n.h", "#define N 2\n"));

  @Test
  public void aHeaderInAnIncludeFolderThatWasMissingIsUsed() {
    assertChangeIsSeen(SHADOWED);
  }

  private static final Case ANCHORED_HEADER =
      CASES
          .add(
              "anchored-header",
              module ->
                  show(module, "#include <n.h>", "N")
                      .configure("<includeDirs>$headers</includeDirs>"))
          .thenEdit(module -> root.edit("pathconfig", "headers v1", "headers v2"));

  @Test
  public void aChangedAnchorMovesAnIncludeFolder() {
    assertChangeIsSeen(ANCHORED_HEADER);
  }

  private static final Case ANCHORED_LIBRARY =
      CASES
          .add(
              "anchored-library",
              module ->
                  show(module, "int n(void);", "n()")
                      .configure("<links><link><path>$archives/libn.a</path></link></links>"))
          .thenEdit(module -> root.edit("pathconfig", "archives v1", "archives v2"));

  @Test
  public void aChangedAnchorMovesALibrary() {
    assertChangeIsSeen(ANCHORED_LIBRARY);
  }

  private static final Case PACKAGE =
      CASES
          .add(
              "package",
              module -> {
                root.file("pc/n.pc", "Name: n\nDescription: n\nVersion: 1\nCflags: -DN=1\n");
                show(module, "", "N")
                    .configure("<links><link><pkgConfig>n</pkgConfig></link></links>");
              })
          .thenEdit(module -> root.edit("pc/n.pc", "N=1", "N=2"));

  @Test
  public void anEditedPcFileIsRead() {
    assertChangeIsSeen(PACKAGE);
  }

  private static final Case RESPONSE =
      CASES
          .add(
              "response",
              module ->
                  show(module, "", "N").configure("<flags>@flags</flags>").file("flags", "-DN=1\n"))
          .thenEdit(module -> module.edit("flags", "1", "2"));

  @Test
  public void anEditedResponseFileIsRead() {
    assertChangeIsSeen(RESPONSE);
  }

  private static final Case BASE =
      CASES
          .add(
              "base",
              module ->
                  module
                      .file("src/main/c/base.c", "int base;")
                      .configure("<publicDefines>N=1</publicDefines>"))
          .thenEdit(module -> module.configure("<publicDefines>N=2</publicDefines>"));

  private static final Case CONSUMER =
      CASES.add("consumer", module -> show(module, "", "N").dependsOn(BASE.project()));

  @Test
  public void aChangedPublicDefineOfADependencyIsUsed() {
    assertChangeIsSeen(CONSUMER);
  }

  private static final Case ADDED =
      CASES
          .add(
              "added",
              module ->
                  show(module, "int n = 1;", "n")
                      .configure(ONE_PROGRAM)
                      .file("src/main/bin/deep/notes.txt", ""))
          .thenEdit(module -> module.file("src/main/bin/deep/start.c", settingN(2)));

  @Test
  public void aNewSourceInASubfolderIsCompiled() {
    assertChangeIsSeen(ADDED);
  }

  private static final Case REMOVED =
      CASES
          .add(
              "removed",
              module ->
                  show(module, "int n = 2;", "n")
                      .configure(ONE_PROGRAM)
                      .file("src/main/bin/deep/start.c", settingN(1)))
          .thenEdit(module -> Files.delete(module.path("src/main/bin/deep/start.c")));

  @Test
  public void aDeletedSourceIsNoLongerLinked() {
    assertChangeIsSeen(REMOVED);
  }

  private static final Case UNTESTED =
      CASES
          .add("untested", module -> show(module, "", "0"))
          .thenEdit(module -> module.file("src/test/c/first_test.c", EMPTY_MAIN));

  @Test
  public void theFirstTestOfAModuleRuns() {
    UNTESTED.in(unchanged).has(PLAN_REUSED);
    UNTESTED.in(edited).has("Passed first_test");
  }

  private static final Case IDLE =
      CASES.add("idle", module -> show(module, "", "0").file("src/test/c/idle_test.c", EMPTY_MAIN));

  @Test
  public void testsRunEvenWhenThePlanIsReused() {
    assertMainAndTestPlansAreReused(IDLE);
    IDLE.in(unchanged).has("Passed idle_test");
  }

  private static final Case TESTED =
      CASES
          .add(
              "tested",
              module ->
                  show(module, "", "0")
                      .file(
                          "src/test/c/one_test.c",
                          "#include \"../../../n.h\"\nint main(void) { return N; }\n")
                      .file("n.h", "#define N 0\n"))
          .thenEdit(module -> module.edit("n.h", "0", "(1 - 1)"));

  @Test
  public void aTestIsRebuiltWhenItsHeaderChanges() {
    assertMainAndTestPlansAreReused(TESTED);
    assertEquals(List.of("src/test/c/one_test.c"), TESTED.in(edited).ran("compile"));
  }

  private static final Case NEW_HEADER =
      CASES
          .add(
              "new-header",
              module -> show(module, "", "0").file("src/main/include/plain", "no header\n"))
          .thenEdit(module -> module.file("src/main/include/plain", "#pragma once\n"));

  @Test
  public void aFileThatBecomesAHeaderIsInstalled() {
    NEW_HEADER.in(unchanged).has(PLAN_REUSED);
    assertEquals(
        "#pragma once\n", NEW_HEADER.project().read("target/prefix/MercurySystem/include/plain"));
  }

  private static final Case GROUPED =
      CASES
          .add("grouped", module -> withUnreadFiles(module).file("other/never.c", "int one;"))
          .thenEdit(module -> module.edit("other/never.c", "one", "two"));

  @Test
  public void theSourceDigestCoversASourceOfAnInactiveGroup() {
    assertPackedAgainWithoutBuilding(GROUPED);
  }

  private static final Case BESIDE =
      CASES
          .add(
              "beside", module -> withUnreadFiles(module).file("src/main/bin/unused.h", "int one;"))
          .thenEdit(module -> module.edit("src/main/bin/unused.h", "one", "two"));

  @Test
  public void theSourceDigestCoversAnUnusedHeaderBesideAProgram() {
    assertPackedAgainWithoutBuilding(BESIDE);
  }

  private static final Case ROOTED =
      CASES
          .add("rooted", module -> withUnreadFiles(module).file("src/main/c/unused.h", "int one;"))
          .thenEdit(module -> module.edit("src/main/c/unused.h", "one", "two"));

  @Test
  public void theSourceDigestCoversAnUnusedHeaderInTheSourceFolder() {
    assertPackedAgainWithoutBuilding(ROOTED);
  }

  private static final Case INCLUDED =
      CASES
          .add("included", module -> withUnreadFiles(module).file("inc/unused.h", "int one;"))
          .thenEdit(module -> module.edit("inc/unused.h", "one", "two"));

  @Test
  public void theSourceDigestCoversAnUnusedHeaderInAnIncludeFolder() {
    assertPackedAgainWithoutBuilding(INCLUDED);
  }

  private static final Case METADATA =
      CASES
          .add("metadata", module -> module.file("src/main/c/a.c", "int a;"))
          .thenEdit(
              module -> delete(module.built("lib", "release", "libmetadata.module-metadata")));

  @Test
  public void deletedModuleMetadataIsWrittenAgain() {
    METADATA.in(unchanged).has(PLAN_REUSED);
    assertRestored(METADATA.project().built("lib", "release", "libmetadata.module-metadata"));
  }

  private static final Case DATABASE =
      CASES
          .add("database", module -> show(module, "", "0"))
          .thenEdit(
              module -> {
                delete(module.path("target/compile_commands.json"));
                delete(module.path("target/link-plan.json"));
              });

  @Test
  public void aDeletedCompileDatabaseAndLinkPlanAreWrittenAgain() {
    DATABASE.in(unchanged).has(PLAN_REUSED);
    assertRestored(DATABASE.project().path("target/compile_commands.json"));
    assertRestored(DATABASE.project().path("target/link-plan.json"));
  }

  /** The two values have the same {@code hashCode}. */
  private static final Case DEFINED =
      CASES
          .add("defined", module -> show(module, "", "0").configure("<defines>N=Aa</defines>"))
          .thenEdit(module -> module.configure("<defines>N=BB</defines>"));

  @Test
  public void aChangedDefineReachesTheCompileDatabase() {
    assertTrue(DEFINED.project().read("target/compile_commands.json").contains("-DN=BB"));
  }

  private static final Case DAMAGED =
      CASES
          .add("damaged", module -> show(module, "", "0"))
          .thenEdit(
              module -> {
                List<Path> plans =
                    FileTrees.walk(module.path("target/linkstage/plans"), folder -> false);
                assertFalse(plans.isEmpty());
                plans.forEach(
                    file ->
                        FileTrees.write(
                            file, new String(Text.bytes(file), UTF_8).replace("show", "shaw")));
              });

  @Test
  public void aDamagedPlanIsReplacedAndNothingRuns() {
    DAMAGED.in(unchanged).has(PLAN_REUSED);
    assertEquals(List.of(), DAMAGED.in(edited).lacks("shaw", "[WARNING]").ran());
    // The work ahead may have made the new plan, which the module's turn then reuses.
    for (Path file :
        FileTrees.walk(DAMAGED.project().path("target/linkstage/plans"), folder -> false)) {
      assertFalse(file.toString(), new String(Text.bytes(file), UTF_8).contains("shaw"));
    }
  }

  private static final Case EXCLUDING =
      CASES.add(
          "excluding",
          module -> show(module, "", "0").configure("<excludes>src/main/c/none.c</excludes>"));

  @Test
  public void aReusedPlanRepeatsItsWarnings() {
    EXCLUDING.in(unchanged).has(PLAN_REUSED, "matches no source or header");
  }

  private static final Case WARNED =
      CASES.add(
          "warned",
          module ->
              show(module, "", "0")
                  .dependsOn(
                      root.module("top")
                          .file("src/main/c/top.c", "int top;")
                          .dependsOn(BASE.project()),
                      "<exclusions><exclusion><groupId>*</groupId><artifactId>base</artifactId></exclusion></exclusions>")
                  .configure("<linkFlags>-Xlinker,--allow-shlib-undefined</linkFlags>"));

  @Test
  public void everyBuildWarnsOfAnExcludedSharedLibrary() {
    WARNED.in(unchanged).has("It will not start unless the system has that library");
  }

  @Test
  public void aChangedEnvironmentVariableOfTheCompilerIsSeen() {
    Project module = show(SANDBOX.project("variable"), "#include <n.h>", "N");
    module.environment("CPATH", root.path("v1").toString()).mvn("install");
    module.mvn("install", "-X").has(PLAN_REUSED);
    module.environment("CPATH", root.path("v2").toString()).mvn("install");
    assertEquals("2", module.run("show"));
  }

  /** For a case whose program prints 1 before the edit and 2 after it. */
  private static void assertChangeIsSeen(Case module) {
    module.in(unchanged).has(PLAN_REUSED);
    assertEquals("2", module.project().run("show"));
  }

  private static void assertMainAndTestPlansAreReused(Case module) {
    assertEquals(
        2, module.in(unchanged).text().lines().filter(line -> line.contains(PLAN_REUSED)).count());
  }

  private static void assertPackedAgainWithoutBuilding(Case module) {
    module.in(unchanged).has(PLAN_REUSED).lacks("Packing");
    assertEquals(List.of(), module.in(edited).has("Packing").ran());
  }

  private static void assertRestored(Path file) {
    assertEquals(DELETED.get(file), Text.read(file));
  }

  /** Writes the folder {@code vN}, with a header, an archive and a compiler that each yield N. */
  private static void writeVersion(int n) {
    String folder = "v" + n;
    root.file(folder + "/n.h", "#define N " + n + "\n")
        .file(folder + "/inner/up.h", "#include \"../n.h\"\n")
        .file(folder + "/n.c", "int n(void) { return " + n + "; }\n");
    Tools.run(root.path(folder), "cc", "-fPIC", "-c", "n.c");
    Tools.run(root.path(folder), "ar", "qc", "libn.a", "n.o");
    Reactors.script(root, folder + "/mycc", "exec cc -DN=" + n + " \"$@\"");
  }

  /** Gives a module the program {@code show}, which prints a value. */
  private static Project show(Project module, String declarations, String value) {
    return module.file("src/main/bin/show.c", printing(declarations, value));
  }

  /** Gives a module a source and a header that no command reads. */
  private static Project withUnreadFiles(Project module) {
    return show(module, "", "0")
        .configure(
            "<includeDirs>inc</includeDirs><groups><group><name>never</name>"
                + "<when>false</when><sources>other/*.c</sources></group></groups>")
        .file("inc/unused.h", "int one;")
        .file("other/never.c", "int one;");
  }

  /** A source that sets the variable {@code n} before {@code main} runs. */
  private static String settingN(int value) {
    return "extern int n; __attribute__((constructor)) static void s(void) { n = " + value + "; }";
  }

  /** Creates or retargets a symlink in the reactor's folder. */
  private static Path link(String name, String target) throws IOException {
    Path link = root.path(name);
    Files.createDirectories(FileTrees.parent(link));
    Files.deleteIfExists(link);
    return Files.createSymbolicLink(link, root.path(target));
  }

  private static void delete(Path file) throws IOException {
    DELETED.put(file, Text.read(file));
    Files.delete(file);
  }
}
