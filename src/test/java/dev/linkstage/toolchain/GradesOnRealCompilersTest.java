package dev.linkstage.toolchain;

import static dev.linkstage.toolchain.Bench.file;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Command;
import dev.linkstage.model.Language;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class GradesOnRealCompilersTest {
  @Rule public final Sandbox sandbox = new Sandbox();
  @Parameterized.Parameter public String cc;

  @Parameterized.Parameters(name = "{0}")
  public static List<String> compilers() {
    return List.of("gcc", "clang-19", Tools.GCC_15);
  }

  private Bench bench(String folder, String grade) {
    Bench bench = new Bench(sandbox.path(folder));
    bench.cc = Tools.require(cc).toString();
    return bench.use(grade);
  }

  @Test
  public void twoFoldersGiveTheSameBytes() {
    for (String grade : List.of("debug.asan.ubsan", "relwithdebinfo.lto", "minsize.prof")) {
      Map<String, String> one = build(bench("one/m", grade));
      assertEquals(grade, one, build(bench("the second é/deeper/m", grade)));
    }
  }

  private Map<String, String> build(Bench bench) {
    bench.write(
        "include/h.h", "static inline const char *where(int n) { return &__FILE__[n / 2]; }\n");
    List<Path> files =
        new ArrayList<>(
            List.of(
                bench.compile(
                    "a.c",
                    "#include <h.h>\nconst char *a(int n) { return n ? where(n) : __FILE__; }"),
                bench.compile(
                    "b.cxx",
                    "namespace { struct G { int n; G() : n(1) {} } g; } int b() { return g.n; }"),
                bench.compile("c.s", ".text\nnop\n.section .note.GNU-stack,\"\",%progbits"),
                bench.compile(
                    "d.sx", "#define OP nop\n.text\nOP\n.section .note.GNU-stack,\"\",%progbits")));
    Path archive = bench.archive("x", files.toArray(Path[]::new));
    files.addAll(List.of(archive, bench.link(bench.shared("x", true, files))));
    files.add(
        bench.link(
            bench.program(
                "app",
                false,
                List.of(
                    bench.compile(
                        "main.c", "const char *a(int); int main(void) { return *a(0) != 's'; }")),
                file(archive))));
    bench.execute(files.get(files.size() - 1)).succeeded();
    Map<String, String> hashes = new TreeMap<>();
    for (Path file : files) {
      assertFalse(
          file + " names its folder",
          new String(Text.bytes(file), UTF_8).contains(sandbox.path("").toString()));
      hashes.put(FileTrees.name(file), Sha256.of(file));
    }
    return hashes;
  }

  @Test
  public void gcovrReadsCoverage() {
    Tools.require("gcovr");
    Bench bench = bench("a b/m", "debug.cov");
    bench.write("include/h.h", "static inline int twice(int n) {\n  return 2 * n;\n}\n");
    Path library =
        bench.link(
            bench.shared(
                "x",
                false,
                List.of(
                    bench.compile(
                        "x.c",
                        "#include <h.h>\nint x(int n) {\n  if (n)\n    return 1;\n  return twice(n);\n}"))));
    bench
        .execute(
            bench.link(
                bench.program(
                    "app",
                    false,
                    List.of(bench.compile("main.c", "int x(int); int main(void) { return x(0); }")),
                    file(library))))
        .succeeded();
    boolean isGcc = cc.endsWith("gcc");
    Map<String, String> environment =
        Map.of(
            "GCOV",
            isGcc
                ? Tools.require(cc.replaceFirst("gcc$", "gcov")).toString()
                : Tools.require("llvm-cov-19") + " gcov");
    Tools.attempt(bench.base, environment, "gcovr", "--csv")
        .succeeded()
        .has(isGcc ? "src/x.c,4,3," : "src/x.c,5,4,", "include/h.h,2,2,");

    FileTrees.delete(bench.request("main.c").object());
    FileTrees.delete(bench.request("main.c").source());
    Coverage.removeStale(bench.base.resolve("target/obj"));
    assertTrue(Files.exists(bench.base.resolve("target/obj/x.c.gcda")));
    bench.compile("x.c", "int x(int n) { return n; }");
    Coverage.removeStale(bench.base.resolve("target/obj"));
    Tools.attempt(bench.base, environment, "gcovr", "--csv")
        .succeeded()
        .has("src/x.c,1,0,")
        .lacks("main.c", "mismatch");
  }

  @Test
  public void aCProgramUsesASanitizedCxxLibrary() {
    Bench bench = bench("w/m", "debug.asan.ubsan");
    Path library =
        bench.link(
            bench.shared(
                "x",
                true,
                List.of(
                    bench.compile(
                        "x.cpp",
                        "struct S { virtual int f() { return 0; } }; extern \"C\" int x() { S s, *p = &s; return p->f(); }"))));
    bench
        .execute(
            bench.link(
                bench.program(
                    "app",
                    false,
                    List.of(bench.compile("main.c", "int x(void); int main(void) { return x(); }")),
                    file(library))))
        .succeeded();
  }

  @Test
  public void theDepfileHasSystemHeaders() {
    Bench bench = bench("w/m", "release");
    bench.compile("a.c", "#include <stddef.h>\n#ifndef NDEBUG\n#error\n#endif");
    Path depfile =
        ((Command.Reads.Depfile) bench.toolchain.compile(bench.request("a.c")).reads()).file();
    assertTrue(Text.read(depfile).contains("stddef.h"));
  }

  @Test
  public void ccacheServesAnotherCheckout() {
    Path ccache = Tools.require("ccache");
    Map<String, String> cache = Map.of("CCACHE_DIR", sandbox.path("cache").toString());
    for (String checkout : List.of("one", "two/deeper")) {
      Bench bench = bench(checkout + "/m", "debug");
      Path sibling =
          FileTrees.parent(bench.write("../geo/include/geo.h", "int geo(void);\n").normalize());
      Path source = bench.write("src/a.c", "#include <geo.h>\nint a(void) { return geo(); }\n");
      Path object = bench.base.resolve("a.o");
      Command command =
          bench.toolchain.compile(
              new CompileRequest(
                  source,
                  Language.C,
                  object,
                  List.of(sibling),
                  List.of(),
                  List.of(),
                  null,
                  Map.of(sibling, "geo")));
      Map<String, String> environment = new HashMap<>(cache);
      environment.putAll(command.environment());
      Tools.attempt(
              bench.base,
              environment,
              Stream.concat(Stream.of(ccache), command.arguments().stream()).toArray())
          .succeeded();
    }
    Tools.attempt(sandbox.path(""), cache, "ccache", "--print-stats")
        .has("\ncache_miss\t1\n")
        .has("direct_cache_hit\t1\n");
  }
}
