package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** Each built-in component does its job in a real build, and a compile farm does the compiling. */
public class GradeComponentsIT {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void eachComponentBuildsAndDoesWhatItIsFor() {
    Stream.of("gcovr", "gprof", "clang++-19", "setarch").forEach(Tools::require);
    Project project =
        sandbox
            .project("a b/faults")
            .configure(
                """
        <gradeComponents>
          <component>
            <name>checked</name>
            <flags><flag>-fstack-protector-all</flag></flags>
            <defines><define>CHECKED=1</define></defines>
            <linkFlags><flag>-Wl,-z,now</flag></linkFlags>
          </component>
        </gradeComponents>
        <linkFlags><flag>-fuse-ld=gold</flag></linkFlags>""")
            .file(
                "src/main/cpp/faults.cpp",
                """
            #include <climits>
            #include <cstdlib>
            #include <pthread.h>
            #include <unistd.h>
            static volatile int shared;
            static void *race(void *) { shared = 1; return nullptr; }
            extern "C" const char *fault(char which) {
              volatile int big = INT_MAX;
              pthread_t thread;
              if (which == 'a') { char *volatile p = (char *) malloc(1); free(p); shared = *p; }
              if (which == 'u') { shared = big + 1; }
              if (which == 't') { pthread_create(&thread, nullptr, race, nullptr); usleep(50000); shared = 2; pthread_join(thread, nullptr); }
            #if defined(_LIBCPP_VERSION)
              return "libc++";
            #elif CHECKED
              return "checked";
            #else
              return "plain";
            #endif
            }
            """)
            .file(
                "src/main/bin/run.c",
                "#include <stdio.h>\nconst char *fault(char);\n__attribute__((noinline)) void say(const char *s) { puts(s); }\nint main(int n, char **v) { say(fault(n > 1 ? *v[1] : 0)); }\n");
    project.mvn(
        "install",
        "-Dlinkstage.grades=debug.asan.ubsan,debug.tsan,lto.checked,debug.cov,prof,libcxx.asan");

    run(project, "debug.asan.ubsan", "-").succeeded();
    run(project, "debug.asan.ubsan", "a").failedWith("heap-use-after-free", "faults.cpp:10");
    run(project, "debug.asan.ubsan", "u").failedWith("signed integer overflow");
    run(project, "debug.tsan", "t").failedWith("data race");
    run(project, "release.libcxx.asan", "-").succeeded().has("libc++");
    run(project, "release.libcxx.asan", "a").failedWith("heap-use-after-free");
    run(project, "release.lto.checked", "-").succeeded().has("checked");
    assertTrue(
        Tools.run(
                project.directory(),
                "readelf",
                "-S",
                project.installed("lib", "release.lto.checked", "libfaults.a"))
            .contains(".gnu.lto_"));
    assertTrue(
        Tools.run(
                project.directory(),
                "readelf",
                "-d",
                project.installed("bin", "release.lto.checked", "run"))
            .contains("BIND_NOW"));
    run(project, "release.prof", "-").succeeded();
    assertTrue(
        Tools.run(
                project.directory(),
                "gprof",
                "-bp",
                project.installed("bin", "release.prof", "run"))
            .contains(" say"));
    run(project, "debug.cov", "-").succeeded();
    Tools.attempt(project.directory(), Map.of(), "gcovr", "--csv")
        .succeeded()
        .has("src/main/bin/run.c,2,2,", "src/main/cpp/faults.cpp,");
  }

  /**
   * Without address randomization, of which newer kernels do more than older sanitizers can bear.
   */
  private static Output run(Project project, String grade, String argument) {
    Path program = project.installed("bin", grade, "run");
    return grade.contains("tsan")
        ? Tools.attempt(project.directory(), Map.of(), "setarch", "-R", program, argument)
        : Tools.attempt(project.directory(), Map.of(), program, argument);
  }

  @Test
  public void distccCompilesOnItsServerAndHeadersAreStillTracked() throws Exception {
    int port = Tools.freePort();
    Project project =
        sandbox
            .project("farm")
            .configure("<launcher>distcc</launcher>")
            .environment("DISTCC_HOSTS", "127.0.0.1:" + port)
            .environment("DISTCC_FALLBACK", "0")
            .environment("DISTCC_DIR", sandbox.path("").toString())
            .file("src/main/include/n.h", "#define N 1\n")
            .file("src/main/cpp/n.cpp", "#include <n.h>\nextern \"C\" int n() { return N; }\n")
            .file(
                "src/main/bin/show.c",
                "#include <stdio.h>\nint n(void); int main(void) { printf(\"%d\\n\", n()); }\n");
    Path log = sandbox.path("distccd.log");
    Process server =
        new ProcessBuilder(
                Tools.require("distccd").toString(),
                "--daemon",
                "--no-detach",
                "--listen",
                "127.0.0.1",
                "--allow",
                "127.0.0.1",
                "--port",
                "" + port,
                "--jobs",
                "2",
                "--log-stderr",
                "--log-level",
                "notice")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      project.mvn("compile");
      project.edit("src/main/include/n.h", "1", "2");
      assertEquals(List.of("src/main/cpp/n.cpp"), project.mvn("install").ran("compile"));
    } finally {
      Subprocess.kill(server);
    }
    assertEquals("2", project.run("show"));
    assertEquals(
        Text.read(log),
        3,
        Text.read(log).lines().filter(line -> line.contains("COMPILE_OK")).count());
  }
}
