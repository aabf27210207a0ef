package dev.linkstage.it;

import static org.junit.Assert.assertEquals;

import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/**
 * Files that reach a command by a flag, an argument or an assembler's directive, and not by a
 * depfile.
 */
public class IndirectInputsIT {
  private static final String SHOW = "#include <stdio.h>\nint main(void) { printf(\"%d\", V); }\n";

  /** Slow, so that whatever does not wait for it reads an empty file. */
  private static final String SLOW_COPY =
      "<g><tool>sh</tool><inputs>v.txt</inputs><outputs>%s</outputs><stdout>true</stdout><args><a>-c</a><a>sleep 0.3; cat v.txt</a></args></g>";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void eachIsWaitedForAndTracked() {
    Project reactor = sandbox.project("reactor");
    String header = "<generators>" + SLOW_COPY.formatted("v.h") + "</generators>";
    List<Project> modules =
        List.of(
            reactor
                .module("argument")
                .configure(
                    "<generators><g><tool>cat</tool><args>{outdir}/first.txt</args><outputs>v.h</outputs><stdout>true</stdout></g>"
                        + SLOW_COPY.formatted("first.txt")
                        + "</generators>")
                .file("v.txt", "#define V 1\n")
                .file("src/main/bin/show.c", "#include \"v.h\"\n" + SHOW),
            reactor
                .module("folder")
                .configure(header + "<flags>-Iextra</flags>")
                .file("extra/pre.h", "#include \"v.h\"\n")
                .file("v.txt", "#define V 1\n")
                .file("src/main/bin/show.c", "#include <pre.h>\n" + SHOW),
            reactor
                .module("forced")
                .configure(header + "<flags>-include,pre.h</flags>")
                .file("pre.h", "#include \"v.h\"\n")
                .file("v.txt", "#define V 1\n")
                .file("src/main/bin/show.c", SHOW),
            reactor
                .module("response")
                .configure("<flags>@v.txt</flags>")
                .file("v.txt", "-DV=1\n")
                .file("src/main/bin/show.c", SHOW),
            reactor
                .module("assembly")
                .configure("<generators>" + SLOW_COPY.formatted("v.bin") + "</generators>")
                .file("v.txt", "1")
                .file(
                    "src/main/bin/show/blob.S",
                    ".section .note.GNU-stack,\"\",%progbits\n.data\n.globl blob\nblob: .incbin \"v.bin\"\n")
                .file(
                    "src/main/bin/show/main.c",
                    "extern char blob[];\n#define V (blob[0] - '0')\n" + SHOW),
            reactor
                .module("inline")
                .file("v.txt", "1")
                .file(
                    "src/main/bin/show.c",
                    "__asm__(\".data\\nblob: .incbin \\\"v.txt\\\"\\n.text\");\nextern char blob[];\n#define V (blob[0] - '0')\n"
                        + SHOW));
    Project stripped =
        reactor
            .module("stripped")
            .configure("<linkFlags><flag>-Wl,--retain-symbols-file=keep.txt</flag></linkFlags>")
            .file("src/main/bin/show.c", "int v1, v2;\nint main(void) { return 0; }\n");
    for (String value : List.of("1", "2")) {
      modules.forEach(module -> module.edit("v.txt", "1", value));
      stripped.file("keep.txt", "v" + value + "\n");
      reactor.mvn("compile");
      assertEquals(
          List.of("v" + value),
          Tools.defined(stripped.built("bin", "release", "show")).stream()
              .filter(name -> name.startsWith("v"))
              .toList());
      modules.forEach(
          module ->
              assertEquals(
                  module.directory().toString(),
                  value,
                  Tools.run(module.directory(), module.built("bin", "release", "show"))));
    }
  }
}
