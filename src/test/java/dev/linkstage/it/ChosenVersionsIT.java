package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Maven chooses another version of a library than the one that its user was compiled against. */
public class ChosenVersionsIT {
  private static final String SMALL = "struct box { int size; };\n";
  private static final String GROWN = "struct box { int first; int size; };\n";
  private static final String COMPATIBLE =
      "<links><link><dependency>base</dependency><compatible>true</compatible></link></links>";

  @Rule public final Sandbox sandbox = new Sandbox();

  private ManyCases cases;
  private Project user;

  @Test
  public void otherHeadersMeanANewBuildOrAnError() {
    Project published = sandbox.project("published");
    Project older = base(published, "1.0", SMALL);
    Project sameHeaders = base(published, "1.5", GROWN);
    Project used = base(published, "2.0", GROWN);
    Project later = base(published, "2.1", GROWN + "int more(void);\n");
    Project nextMajor = base(published, "3.0", SMALL);
    Project moved = base(published, "2.2", "struct box { int size; int first; };\n");
    Project grownMajor = base(published, "4.0", GROWN + "#define BASE_VERSION 4\n");
    Project guarded = base(published, "5.0", GROWN + "#ifdef MORE\nint more(void);\n#endif\n");
    Project calls = called(base(published, "6.0", GROWN), "int", "int");
    Project unusedChanged = called(base(published, "7.0", GROWN), "int", "long");
    Project usedChanged = called(base(published, "6.1", GROWN), "double", "int");
    Project caller =
        published
            .module("caller")
            .dependsOn(calls)
            .file("src/main/include/caller.h", "int call(void);\n")
            .file("src/main/c/caller.c", "#include <base.h>\nint call(void) { return used(7); }\n");
    user =
        published
            .module("user")
            .dependsOn(used)
            .configure("<publishSources>true</publishSources>")
            .file("src/main/include/user.h", "#include <base.h>\nint size_of(struct box *);\n")
            .file(
                "src/main/c/user.c",
                "#include <user.h>\nint size_of(struct box *box) { return box->size; }\n");
    Project old = published.module("old").dependsOn(older);
    Project vouching = published.module("vouching").dependsOn(older, user).configure(COMPATIBLE);
    published.mvn("install");

    cases = new ManyCases(sandbox.project("cases"));
    app("older", old);
    app("major", nextMajor);
    app("same", sameHeaders);
    app("later", later);
    app("rebuilt", older).configure("<fromSource>missing</fromSource>");
    app("accepted", older).configure(COMPATIBLE + "<fromSource>missing</fromSource>");
    app("vouched", vouching);
    app("moved", moved);
    app("harmless", grownMajor);
    app("doubtful", guarded);
    TinyLibraries.program(cases.add("unused"), "call()", "caller").dependsOn(unusedChanged, caller);
    TinyLibraries.program(cases.add("used"), "call()", "caller").dependsOn(usedChanged, caller);
    cases.build("install", "-Dmaven.install.skip");

    cases.assertRefused(
        "older",
        "older -> user 1.0 -> base 2.0 (compiled against)",
        "older -> old 1.0 -> base 1.0 (chosen)",
        "fromSource=missing",
        "<compatible>true</compatible>");
    cases.assertRefused("major", "major -> base 3.0 (chosen)");
    cases.assertRefused("moved", "the member size of struct box moved from byte 4 to byte 0");
    cases.assertRefused("doubtful", "base.h changed under an #if that is false here");
    cases.assertRefused("used", "the function used changed from 'int used(int x)'");
    for (String name : List.of("same", "later", "rebuilt", "harmless", "unused")) {
      assertEquals(name, "7", cases.run(name));
    }
    cases.log("later").has("versions: base 2.1 (user was compiled against 2.0), user 1.0");
    assertTrue(
        cases.get("later").read("target/link-plan.json").contains("\"compiledAgainst\": \"2.0\""));
    cases.log("accepted").lacks("from source");
    cases.log("vouched");
    cases.log("harmless").has("this build has 4.0. Their interfaces agree.");

    cases.build("compile", "-o");
    cases.log("harmless").lacks("redo comparison", "redo interface");
  }

  private static Project called(Project base, String used, String unused) {
    String functions = "int used(" + used + " x)%s int unused(" + unused + " x)%1$s\n";
    return base.file("src/main/include/base.h", functions.formatted(";"))
        .file("src/main/c/base.c", functions.formatted(" { return x; }"));
  }

  private static Project base(Project root, String version, String header) {
    String folder = "base-" + version;
    return root.module(folder, "base").version(version).file("src/main/include/base.h", header);
  }

  private Project app(String name, Project nearer) {
    return TinyLibraries.program(cases.add(name), "size_of(&(struct box) {.size = 7})", "user")
        .dependsOn(nearer, user);
  }
}
