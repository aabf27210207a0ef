package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.it.AbiCases.Case;
import dev.linkstage.testing.OtherPlatforms;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.ReleaseTools;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.Rule;
import org.junit.Test;
import org.junit.experimental.categories.Category;

/** The goal {@code abi-check}. Its judge is a program of the old version that loads the new one. */
public class AbiCheckIT {
  private static final String SHARED = "<kinds>shared</kinds><soVersion>1</soVersion>";
  private static final String ACCEPTED =
      """
      <acceptedBreaks><break>
        <baseline>1.2.0</baseline>
        <names>geo_state</names>
        <reason>Only the library allocates it, and the new member is the last.</reason>
      </break></acceptedBreaks>
      """;
  private static final String STATE = "struct geo_state { int a; [[~int b;]] };\n";

  @Rule public final Sandbox sandbox = new Sandbox();

  private Project released;
  private ManyCases cases;

  @Test
  public void itNamesEachChangeThatBreaksAnOldProgramAndNoOther() {
    Tools.require("abidiff");
    start(root -> root);
    Project c = everyCase("c", AbiCases.C, "c", "");
    Project cxx = everyCase("cxx", AbiCases.CXX, "cpp", "");
    List<Case> harmless = AbiCases.CXX.stream().filter(one -> one.words() == null).toList();
    everyCase("debug", AbiCases.CXX.subList(0, 2), "cpp", "<grades>debug</grades>");
    everyCase("calm", harmless, "cpp", "<grades>debug</grades>");
    pair("major", "1.2.0", "2.0", STATE, SHARED, SHARED);
    pair("both", "1.2.0", "2.0", STATE, SHARED, SHARED.replace('1', '2'));
    pair(
        "zero", "0.4.1", "0.4.2-SNAPSHOT", STATE, "<kinds>static</kinds>", "<kinds>static</kinds>");
    pair("accepted", "1.2.0", "1.3.0", STATE, SHARED, SHARED + ACCEPTED);
    pair("outdated", "1.2.1", "1.3.0", STATE, SHARED, SHARED + ACCEPTED);
    pair("unbumped", "1.2.0", "1.2.0", STATE, SHARED, SHARED);
    pair("renamed", "1.2.0", "1.3.0", "", SHARED, SHARED.replace('1', '2'));
    pair("unread", "1.2.0", "1.3.0", "needs_t [[a~b]];", SHARED, SHARED);
    pair(
        "optional",
        "1.2.0",
        "1.3.0",
        "#ifdef MORE\n" + STATE + "#endif",
        SHARED,
        SHARED + "<abiDefines>MORE</abiDefines>");
    pair("hidden", "1.2.0", "1.3.0", "#ifdef MORE\n" + STATE + "#endif", SHARED, SHARED);
    pair("other", "1.2.0", "1.3.0", "", SHARED, SHARED + "<grades>debug</grades>");
    pair("later", "1.2.0", "1.1", "", SHARED, SHARED + "<baseline>1.2.0</baseline>");
    cases.add("first").file("src/main/include/first.h", "");
    versioned(
        "kept",
        "V1 { [[global: geo;~]] }; [[~V2 { global: geo; } V1;]]",
        "[[int geo(int x) { return x; }~int geo(double x) { return x; } int geo_1(int x) { return x; } __asm__(\".symver geo_1,geo@V1\");]]");
    versioned(
        "lost",
        "[[V1~V2]] { global: geo; };",
        "int geo_table[ [[2~4]] ]; int geo([[int~double]] x) { return x; }");
    released.mvn("install");
    cases.build("linkstage:abi-check");

    cases.assertRefused("c", "Raise it to the next major version, 2.0", "Raise <soVersion> to 2");
    assertReports("c", AbiCases.C);
    assertReports("cxx", AbiCases.CXX);
    judge(c, "c", AbiCases.C, "c");
    judge(cxx, "cxx", AbiCases.CXX, "cpp");
    cases.assertRefused("cxx", "no abidiff, which needs shared libraries with debug information");
    cases.assertRefused("debug", "abidiff finds changes", "type size changed from 32 to 128");
    cases.log("calm").has("abidiff on the debug information", "No break", "Added.h changed, and");
    cases.assertRefused("major", "The soVersion 1 hides this");
    cases.log("both").has("size of struct geo_state changed from 4 to 8", "announces these breaks");
    cases.assertRefused("zero", "Raise it to the next minor version, 0.5");
    cases.log("accepted").has("Reason: Only the library allocates it", "No other break");
    cases.assertRefused("outdated", "<baseline>1.2.1</baseline><names>geo_state</names>");
    cases.assertRefused("unbumped", "The version 1.2.0 hides this");
    cases.assertRefused("renamed", "librenamed.so.1, which old programs load, is now called");
    cases.assertRefused("unread", "geo.h changed, and cannot be compared: unknown type name");
    cases.assertRefused("optional", "the size of struct geo_state changed");
    cases.log("hidden").has("geo.h changed under an #if that is false here");
    cases.assertRefused("other", "has none of this build's variants");
    cases.assertRefused("later", "1.2.0 is later than this module's version");
    cases.log("kept").has("No break");
    assertEquals("7", runOldProgram("kept").succeeded().text());
    cases.assertRefused(
        "lost",
        "geo lost its symbol version V1",
        "geo_table was a variable of 8 bytes, and is now a variable of 16");
    runOldProgram("lost").failedWith("V1");
    cases.log("first").has("Nothing was compared");
  }

  @Test
  @Category(OtherPlatforms.class)
  public void itFindsTheSameInDllsAndDylibs() {
    start(ReleaseTools::withZig);
    String windows = "<archs>x86_64-w64-mingw32</archs>";
    List<Case> portable = AbiCases.C.stream().filter(one -> !one.name().equals("wide")).toList();
    everyCase("dll", portable, "c", windows);
    everyCase("dllcxx", AbiCases.CXX, "cpp", windows);
    everyCase("dylib", portable, "c", "<cc>zig cc</cc><archs>aarch64-apple-darwin</archs>");
    released.mvn("install");
    cases.build("linkstage:abi-check");

    for (String name : List.of("dll", "dylib")) {
      cases.assertRefused(name, "Raise <soVersion> to 2");
      assertReports(name, portable);
    }
    assertReports("dllcxx", AbiCases.CXX);
  }

  private void start(UnaryOperator<Project> tools) {
    released = tools.apply(sandbox.project("released"));
    cases = new ManyCases(tools.apply(sandbox.project("cases")));
    String dep = "struct dep_outer { int [[n, k~k, n]]; };\n";
    released.module("dep").version("1.0").file("src/main/include/dep.h", AbiCases.side(dep, false));
    cases.add("dep").version("2.0").file("src/main/include/dep.h", AbiCases.side(dep, true));
    cases.get("dep").configure("<baseline>1.0</baseline>");
  }

  /** Returns the released module. */
  private Project everyCase(String name, List<Case> all, String language, String more) {
    String settings =
        SHARED
            + "<strip>"
            + !more.contains("debug")
            + "</strip>"
            + more
            + "<publicDefines>SIZED_ROOM=";
    Project old = released.module(name).version("1.2.0").configure(settings + "4</publicDefines>");
    Project fresh =
        cases
            .add(name)
            .version("1.3.0")
            .configure(settings + (language.equals("c") ? 8 : 4) + "</publicDefines>");
    if (language.equals("c")) {
      old.dependsOn(sandbox.project("named/dep").version("1.0"));
      fresh.dependsOn(cases.get("dep"));
    }
    AbiCases.write(fresh, all, language, true);
    return AbiCases.write(old, all, language, false);
  }

  private void pair(String name, String was, String now, String header, String old, String fresh) {
    for (boolean isFresh : List.of(false, true)) {
      (isFresh ? cases.add(name) : released.module(name))
          .version(isFresh ? now : was)
          .configure(isFresh ? fresh : old)
          .file("src/main/include/geo.h", AbiCases.side(header, isFresh) + "\nint geo(void);\n")
          .file("src/main/c/geo.c", "int geo(void) { return 1; }\n");
    }
  }

  /** A library with ELF symbol versions, whose function takes another type in the new release. */
  private void versioned(String name, String script, String source) {
    for (boolean fresh : List.of(false, true)) {
      (fresh ? cases.add(name) : released.module(name))
          .version(fresh ? "1.1" : "1.0")
          .configure(SHARED + "<linkFlags><flag>-Wl,--version-script=geo.map</flag></linkFlags>")
          .file("geo.map", AbiCases.side(script, fresh))
          .file(
              "src/main/include/geo.h",
              AbiCases.side("int geo([[int~double]]); extern int geo_table[];\n", fresh))
          .file("src/main/c/geo.c", AbiCases.side(source, fresh) + "\n");
    }
  }

  private Output runOldProgram(String name) {
    Project old = released.child(name);
    old.file(
        "old.c",
        "#include <stdio.h>\n#include <geo.h>\nint main(void) { printf(\"%d\", geo(7)); }\n");
    Tools.run(
        old.directory(),
        "cc",
        "old.c",
        "-oold",
        "-Isrc/main/include",
        old.built("lib", "release", "lib" + name + ".so.1"));
    return Tools.attempt(
        old.directory(),
        Map.of("LD_LIBRARY_PATH", cases.get(name).built("lib", "release", "").toString()),
        old.path("old"));
  }

  private void assertReports(String module, List<Case> all) {
    cases.assertRefused(module, "may fail with this version");
    String report = cases.get(module).read("target/abi-check.txt");
    String breaks = report.substring(report.indexOf("Breaks:"), report.indexOf("The version "));
    for (Case one : all) {
      if (one.words() == null) {
        assertFalse(
            one.name() + " in " + report,
            breaks.matches(
                "(?s).*\\b" + one.name() + "(_\\w+|\\.h|\\b(?! of| changed from \\d| has)).*"));
      } else {
        assertTrue(one.words() + " is not in " + report, breaks.contains(one.words()));
      }
    }
  }

  /** A case is a break if, and only if, its program behaves differently with the new library. */
  private void judge(Project old, String name, List<Case> all, String language) {
    Path before = old.built("lib", "release", "");
    Path after = cases.get(name).built("lib", "release", "");
    StringBuilder source = new StringBuilder("#define EXTRA\n#define SIZED_ROOM 4\n");
    StringBuilder main = new StringBuilder("int main(int count, char **words) {\n");
    for (Case one : all) {
      String call = "call_" + one.name().toLowerCase(Locale.ROOT);
      source.append(AbiCases.includes(one, language));
      source.append("int %s(void) { %s }\n".formatted(call, one.call()));
      main.append(
          "if (!strcmp(words[1], \"%s\")) printf(\"%%d\", %s());\n".formatted(one.name(), call));
    }
    old.file("judge." + language, source + main.toString() + "}\n");
    Tools.run(
        old.directory(),
        language.equals("c") ? "cc" : "c++",
        "judge." + language,
        "-ojudge",
        "-Isrc/main/include",
        "-I../dep/src/main/include",
        "-Wl,-z,lazy",
        before.resolve("lib" + name + ".so.1"));
    for (Case one : all) {
      String expected = run(old, before, one).succeeded().text();
      Output now = run(old, after, one);
      assertEquals(one.name() + ": " + now, one.words() == null, now.text().equals(expected));
    }
  }

  private static Output run(Project old, Path libraries, Case one) {
    return Tools.attempt(
        old.directory(),
        Map.of("LD_LIBRARY_PATH", libraries.toString()),
        old.path("judge"),
        one.name());
  }
}
