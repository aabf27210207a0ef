package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.OtherPlatforms;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.File;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.experimental.categories.Category;

/** External builds and builds from source share the job slots. */
public class ExternalOverlapIT {
  @Rule public final Sandbox sandbox = new Sandbox();

  /** A project whose make starts another, which has six jobs. */
  private static Project scripted(Project module, String configure, String job) {
    String name = FileTrees.name(module.directory());
    Meter.executable(
        module.path("upstream/configure"),
        "#!/bin/sh\nset -e\n" + configure + "\necho \"PREFIX = ${1#*=}\" > prefix.mk\n");
    return module
        .file("upstream/" + name + ".h", "#define " + name + " 1\n")
        .file(
            "upstream/Makefile",
            """
            include prefix.mk
            all:
            \t$(MAKE) 1 2 3 4 5 6
            1 2 3 4 5 6:
            \t%s
            install:
            \tinstall -D %2$s.h $(DESTDIR)$(PREFIX)/include/%2$s.h
            """
                .formatted(job, name))
        .configure(
            "<external><tool>configure</tool><directory>upstream</directory></external>"
                + "<publishSources>true</publishSources>");
  }

  /** The meter's log is outside the projects' folders. */
  private static Project unconfined(Project project) {
    return project.environment("LINKSTAGE_SANDBOX", "off");
  }

  /** With a fixed share, the first build would keep the two slots that were free at its start. */
  private void assertGrows(Project all, Meter meter) {
    for (String name : List.of("two", "three")) {
      scripted(
          all.module(name),
          meter.meet("configure", "configure", 3) + "\n" + meter.meet("more", "job", 1),
          meter.pass("other"));
    }
    unconfined(all).mvn("compile", "-Dlinkstage.jobs=4", "-Dlinkstage.cache=false");
    assertEquals(4, meter.mostAtOnce());
  }

  @Test
  public void projectsOverlapAndMakeTakesTheSlotsThatComeFree() {
    Meter meter = Meter.in(sandbox);
    Project all = sandbox.project("all");
    scripted(
        all.module("one"), meter.meet("configure", "configure", 3), meter.meet("job", "job", 4));
    assertGrows(all, meter);
  }

  @Test
  @Category(OtherPlatforms.class)
  public void ninjaAndAMakeThatItStartsShareTheSlots() {
    Meter meter = Meter.in(sandbox);
    Project all = sandbox.project("all");
    all.environment(
        "PATH",
        FileTrees.parent(Tools.require(".cache/ninja/bin/ninja"))
            + File.pathSeparator
            + System.getenv("PATH"));
    // Ninja looks for a slot only when a command ends, so its own commands do not wait.
    all.module("one")
        .file("upstream/one.h", "")
        .file("upstream/jobs.mk", "all: 1 2 3 4\n1 2 3 4:\n\t" + meter.meet("job", "job", 4) + "\n")
        .file(
            "upstream/CMakeLists.txt",
            """
            cmake_minimum_required(VERSION 3.13)
            project(one NONE)
            execute_process(COMMAND %s)
            add_custom_target(inner COMMAND make -f ${CMAKE_SOURCE_DIR}/jobs.mk)
            foreach(number RANGE 9)
              add_custom_target(outer${number} ALL COMMAND %s)
              add_dependencies(outer${number} inner)
            endforeach()
            install(FILES one.h DESTINATION include)
            """
                .formatted(meter.meet("configure", "configure", 3), meter.pass("outer")))
        .configure("<external><tool>cmake</tool><directory>upstream</directory></external>");
    assertGrows(all, meter);
  }

  @Test
  public void theJobserverReachesIntoTheSandbox() {
    Project one =
        scripted(
            sandbox.project("a folder/one"),
            "",
            "touch $@.on; for i in $$(seq 900); do [ $$(ls *.on | wc -l) -lt 3 ] || exit 0; sleep 0.1; done; exit 1");
    one.mvn("compile", "-Dlinkstage.jobs=3");
    String work = "target/linkstage/external/release/" + Project.ARCH;
    assertFalse(one.read(work + "/logs/build.log").contains("jobserver"));
    assertFalse(one.exists(work + "/jobserver"));
  }

  @Test
  public void recipesOverlapUnlessOneNeedsTheOther() {
    Meter meter = Meter.in(sandbox);
    Project all = sandbox.project("all");
    String together = "[ -z \"$MEET\" ] || " + meter.meet("configure", "configure", 2);
    Project one = scripted(all.module("one"), together, "true");
    Project two = scripted(all.module("two"), together, "true");
    Project both =
        scripted(
            all.module("both").dependsOn(one, two),
            "[ -z \"$MEET\" ] || " + meter.pass("both"),
            "true");
    unconfined(all).mvn("install", "-Dlinkstage.cache=false");

    Project app =
        unconfined(sandbox.project("app"))
            .environment("MEET", "yes")
            .dependsOn(both, one, two)
            .file(
                "src/main/bin/app.c",
                "#include <one.h>\n#include <two.h>\n#include <both.h>\nint main(void) { return one + two + both - 3; }\n");
    app.mvn("compile", "-Dlinkstage.fromSource=always", "-Dlinkstage.jobs=4");
    Tools.run(app.directory(), app.built("bin", "release", "app"));
    assertEquals(
        List.of("+configure", "+configure", "-configure", "-configure", "+both", "-both"),
        meter.lines().subList(0, 6));
  }
}
