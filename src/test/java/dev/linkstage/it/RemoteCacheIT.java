package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.zip.ZipInputStream;
import org.junit.Rule;
import org.junit.Test;

/** A team builds each dependency once. Each machine is a local repository and a checkout. */
public class RemoteCacheIT {
  private static final String RECIPE_ALONE = "<recipeOnly>true</recipeOnly>";
  private static final String BUILT = "Building outer (release";

  @Rule public final Sandbox sandbox = new Sandbox();
  @Rule public final TeamRepository team = new TeamRepository();

  private final String password = UUID.randomUUID().toString();

  /** A recipe with its own sources, and an external one that uses it and a variable. */
  private Project publish() {
    Project top = sandbox.project("top");
    Project inner =
        top.module("inner")
            .configure(RECIPE_ALONE)
            .extra(team.pom())
            .file("src/main/include/inner.h", "int inner(void);\n")
            .file("src/main/c/inner.c", "#include <stdio.h>\nint inner(void) { return 40; }\n");
    Project outer =
        top.module("outer")
            .dependsOn(inner)
            .configure(
                RECIPE_ALONE
                    + "<kinds>static</kinds><external><tool>make</tool><directory>up</directory></external>")
            .extra(team.pom())
            .file("up/outer.h", "int outer(void);\n")
            .file("up/outer.c", "#include <inner.h>\nint outer(void) { return inner() + EXTRA; }\n")
            .file(
                "up/Makefile",
                """
                OUTER_EXTRA ?= 2
                CPPFLAGS = -DEXTRA=$(OUTER_EXTRA)
                libouter.a: outer.o
                \t$(AR) rcD $@ $^
                install:
                \tinstall -D libouter.a $(DESTDIR)$(PREFIX)/lib/libouter.a
                \tinstall -D outer.h $(DESTDIR)$(PREFIX)/include/outer.h
                """);
    team.join(top).mvn("deploy", "-Dmaven.install.skip");
    return outer;
  }

  private Project machine(String name, Project dependency, Nginx store) {
    Maven maven = team.login(Maven.standard().withRepository(sandbox.path(name + "/repository")));
    String server =
        "<server><id>%s</id><username>ci</username><password>%s</password></server></servers>"
            .formatted(store.host(), password);
    return sandbox
        .project(name + "/work/app")
        .using(maven.withSettings(maven.settings().replace("</servers>", server)))
        .environment("DEPLOY_TOKEN", password + name)
        .extra(team.pom())
        .dependsOn(dependency)
        .configure("<remoteCache>http://" + store.host() + "/</remoteCache>")
        .file(
            "src/main/bin/app.c",
            "#include <stdio.h>\n#include <outer.h>\nint main(void) { printf(\"%d\", outer()); }\n");
  }

  private Output build(Project app, String expected, String write) {
    Output output =
        app.mvn("install", "-Dlinkstage.cache", "-Dlinkstage.fromSource=missing", write)
            .lacks(password);
    assertEquals(expected, app.run("app"));
    return output;
  }

  @Test
  public void oneMachineBuildsAndTheOthersCheckAndTake() throws Exception {
    Project outer = publish();
    String reads = "-Dlinkstage.remoteCacheWrite=false";
    try (Nginx store = Nginx.start(sandbox.path("nginx"), "ci", password)) {
      build(machine("ci", outer, store), "42", "-Dlinkstage.remoteCacheWrite")
          .has(BUILT, "Uploaded outer", "Uploaded the compiled files of")
          .lacks("remoteCache:");
      List<Path> entries = FileTrees.walk(store.files(), folder -> false);
      assertEquals(2, entries.size());
      for (Path entry : entries) {
        assertFalse(unpacked(entry).contains(password));
      }

      build(machine("developer", outer, store), "42", reads)
          .has("Took outer (release/" + Project.ARCH + ") from the remote cache")
          .has("from the cache: compile src/main/c/inner.c", "from the cache: link libinner.so")
          .lacks(BUILT, "Uploaded", "remoteCache:");

      // The external entry does not hold with this variable, and the other one is cut short.
      for (Path entry : entries) {
        if (!unpacked(entry).contains("OUTER_EXTRA")) {
          Files.write(entry, Arrays.copyOf(Text.bytes(entry), (int) Files.size(entry) / 2));
        }
      }
      build(machine("other", outer, store).environment("OUTER_EXTRA", "3"), "43", reads)
          .has(BUILT, "cannot be used", "a variable that it may read differs")
          .lacks("Took", "Uploaded");
    }
  }

  private static String unpacked(Path entry) throws IOException {
    StringBuilder text = new StringBuilder();
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(entry))) {
      while (in.getNextEntry() != null) {
        text.append(Latin1.of(in.readAllBytes()));
      }
    }
    return text.toString();
  }
}
