package dev.linkstage.toolchain;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Command;
import dev.linkstage.model.Language;
import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

/** Which compiles ask for huge pages, and what the preloaded library does in a real process. */
public class HugePagesTest {
  private static final String PRELOAD = "LD_PRELOAD";
  private static final String TUNABLES = "GLIBC_TUNABLES";

  /** {@code advised} says whether the kernel was asked for huge pages at an address, or at any. */
  private static final String ADVISED =
      """
      #include <stdint.h>
      #include <stdio.h>
      #include <string.h>
      static int advised(void *address) {
        FILE *maps = fopen("/proc/self/smaps", "r");
        char line[4096];
        unsigned long from, to;
        int inside = 0, found = 0;
        while (fgets(line, sizeof line, maps)) {
          if (sscanf(line, "%lx-%lx ", &from, &to) == 2)
            inside = !address || (from <= (uintptr_t)address && (uintptr_t)address < to);
          found |= inside && !strncmp(line, "VmFlags:", 8) && strstr(line, " hg");
        }
        fclose(maps);
        return found;
      }
      """;

  @Rule public final Sandbox sandbox = new Sandbox();
  private Bench bench;

  @Before
  public void start() {
    Tools.require("gcc");
    Tools.require(HugePages.POLICY.toString());
    bench = new Bench(sandbox.path("w/my module"));
    bench.environment.keySet().removeAll(Set.of(PRELOAD, TUNABLES));
    bench.cc = "gcc";
    bench.cache = sandbox.path("cache");
    bench.pagePolicy = bench.write("policy", "always [madvise] never\n");
  }

  private Map<String, String> tuning(Language language, String... launcher) {
    return bench.use("release").toolchain.tuning(language, List.of(launcher));
  }

  private long trials() {
    return bench.probes.stream().filter(line -> line.contains("trial.o")).count();
  }

  /** Compiles as a build would, and returns what was printed. */
  private String compileTuned(String name) {
    CompileRequest request = bench.request(name);
    Command command =
        bench
            .toolchain
            .compile(request)
            .plusEnvironment(bench.toolchain.tuning(request.language(), List.of()));
    return bench.run(command, request.object()).succeeded().text();
  }

  @Test
  public void theHeapOfTheRealCompilerAsksForHugePages() {
    bench.write(
        "plugin.c",
        ADVISED
            + "int plugin_is_GPL_compatible;\n"
            + "int plugin_init(void *a, void *b) { return 0; }\n"
            + "__attribute__((destructor)) static void end(void) { printf(\"%d\", advised(0)); }\n");
    Tools.run(bench.base, "gcc", "-shared", "-fPIC", "plugin.c", "-o", "plugin.so");
    bench.write("src/a.c", "int a;\n");
    bench.flags = List.of("-fplugin=./plugin.so");
    for (String compiler : List.of("gcc", Tools.require(Tools.GCC_15).toString())) {
      bench.cc = compiler;
      for (String policy : List.of("[madvise]", "[always]", "[never]")) {
        bench.write("policy", policy);
        bench.use("release");
        assertEquals(policy, policy.equals("[madvise]") ? "1" : "0", compileTuned("a.c"));
      }
    }
  }

  @Test
  public void anObjectIsTheSameWithThemAsWithout() throws IOException {
    assertEquals(Set.of(PRELOAD, TUNABLES), tuning(Language.CXX).keySet());
    // Large enough for gcc to collect garbage, and give blocks back.
    bench.flags = List.of("--param=ggc-min-heapsize=8192");
    Path object =
        bench.compile(
            "a.cpp",
            "#include <map>\n#include <string>\n"
                + "int f(std::map<std::string, int> m) { return m[\"a\"]; }");
    byte[] without = Files.readAllBytes(object);

    assertEquals("", compileTuned("a.cpp"));
    assertArrayEquals(without, Files.readAllBytes(object));
  }

  @Test
  public void onlyBlocksLikeGccsAreAdvisedAndErrorsArePassedOn() {
    bench.write(
        "maps.c",
        ADVISED
            + """
            #include <errno.h>
            #include <fcntl.h>
            #include <sys/mman.h>
            #define BLOCK (2 << 20)
            static char *take(size_t size, int flags) {
              return memset(mmap(0, size, PROT_READ | PROT_WRITE, flags | MAP_ANONYMOUS, -1, 0), 1, size);
            }
            int main(void) {
              for (int i = 0; i < 3; i++) {
                char *small = take(4096, MAP_PRIVATE), *block = take(BLOCK, MAP_PRIVATE);
                printf("%d%d%d ", advised(small), advised(block), (uintptr_t)block % BLOCK == 0);
              }
              printf("%d", advised(take(2 * BLOCK, MAP_PRIVATE)));
              printf("%d ", advised(take(BLOCK, MAP_SHARED)));
              printf("%.4s ", (char *)mmap(0, 4, PROT_READ, MAP_PRIVATE, open("data", O_RDONLY), 4096));
              void *none = mmap(0, BLOCK, PROT_READ, MAP_PRIVATE, -1, 0);
              printf("%d", none == MAP_FAILED && errno == EBADF);
            }
            """);
    bench.write("data", " ".repeat(4096) + "text");
    Tools.run(bench.base, "gcc", "maps.c", "-o", "maps");

    assertEquals(
        "011 011 011 00 text 1",
        Tools.attempt(bench.base, tuning(Language.C), bench.base.resolve("maps"))
            .succeeded()
            .text());
  }

  @Test
  public void theLibraryIsBuiltOnceAndAgainIfItIsDamaged() throws IOException {
    Path library = Path.of(tuning(Language.C).get(PRELOAD));
    byte[] whole = Files.readAllBytes(library);
    tuning(Language.C);
    assertEquals(1, trials());

    FileTrees.write(library, Arrays.copyOf(whole, 1000));
    assertArrayEquals(whole, Files.readAllBytes(Path.of(tuning(Language.C).get(PRELOAD))));
    FileTrees.delete(bench.cache);
    assertArrayEquals(whole, Files.readAllBytes(Path.of(tuning(Language.C).get(PRELOAD))));
    assertEquals(3, trials());
  }

  @Test
  public void aCompilerThatFailsOrComplainsWithItGoesWithoutAndIsAskedOnce() {
    for (String reaction : List.of("exit 1", "echo cannot be preloaded >&2")) {
      bench.probes.clear();
      bench.cc =
          bench
              .script("cc", "if [ -n \"$LD_PRELOAD\" ]; then " + reaction + "; fi\nexec gcc \"$@\"")
              .toString();
      assertEquals(Map.of(), tuning(Language.C));
      assertEquals(Map.of(), tuning(Language.C));
      assertEquals(1, trials());
    }
  }

  @Test
  public void aCacheFolderThatCannotHoldItCostsOnlySpeed() {
    for (String name : List.of("a b", "a:b", "$LIB")) {
      bench.cache = sandbox.path(name);
      assertEquals(Map.of(), tuning(Language.C));
    }
    bench.cache = sandbox.path("file");
    FileTrees.write(bench.cache, "");
    assertEquals(Map.of(), tuning(Language.C));
    assertEquals(0, trials());
  }

  @Test
  public void aCrossCompilerGetsTheLibraryOfThisMachine() {
    Tools.require("aarch64-linux-gnu-gcc");
    String own = tuning(Language.C).get(PRELOAD);
    bench.use("release", "aarch64-linux-gnu").write("src/a.c", "int a;\n");

    assertEquals(Map.of(PRELOAD, own), bench.toolchain.tuning(Language.C, List.of()));
    assertEquals("", compileTuned("a.c"));
  }

  @Test
  public void onlyGccGetsTheLibraryAndNotBehindALauncherThatMayPassItOn() throws IOException {
    assertTrue(tuning(Language.CXX, "/opt/bin/ccache").containsKey(PRELOAD));
    assertEquals(Map.of(), tuning(Language.C, "/opt/bin/ccache"));
    assertEquals(Set.of(TUNABLES), tuning(Language.CXX, "/opt/bin/sccache").keySet());
    assertEquals(Map.of(), tuning(Language.ASSEMBLY));

    Path farm = bench.script("icecc", "exec gcc \"$@\"");
    bench.cc = Files.createSymbolicLink(bench.base.resolve("cc"), farm).toString();
    assertEquals(Map.of(), tuning(Language.C));

    bench.cc = Tools.require("clang-19").toString();
    assertEquals(Map.of(), tuning(Language.C));
    assertEquals(Map.of(TUNABLES, "glibc.malloc.hugetlb=1"), tuning(Language.CXX));
  }

  @Test
  public void theUsersOwnVariablesAreLeftAlone() {
    bench.environment.put(TUNABLES, "glibc.malloc.hugetlb=0");
    assertEquals(Set.of(PRELOAD), tuning(Language.CXX).keySet());

    bench.environment.put(PRELOAD, "libm.so.6");
    assertFalse(tuning(Language.CXX).containsKey(PRELOAD));
  }
}
