package dev.linkstage.external.tool;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.external.tool.ReadTrace.Access;
import dev.linkstage.external.tool.ReadTrace.Kind;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.testing.Fuzz;
import dev.linkstage.testing.Output;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.Rule;
import org.junit.Test;

public class ReadTraceTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  private ReadTrace start() {
    return ReadTrace.start(
            new SharedCache(sandbox.path("cache")), WorkFolder.at(sandbox.path("work")), Log.NONE)
        .orElseThrow();
  }

  private Output run(ReadTrace trace, String script) {
    return Tools.attempt(
        sandbox.path(""), Map.of(), trace.around(List.of("sh", "-c", script)).toArray());
  }

  @Test
  public void theTracerCompilesWithoutWarnings() {
    Path source = Path.of("src/main/resources/dev/linkstage/external/tool/trace.c");
    for (String cc : List.of("gcc", "clang-19")) {
      Tools.run(
          Path.of("").toAbsolutePath(),
          Tools.require(cc),
          "-fsyntax-only",
          "-Wall",
          "-Wextra",
          "-Werror",
          source);
    }
  }

  @Test
  public void everyKindOfUseIsSeenAndTheExitCodeIsKept() throws IOException {
    FileTrees.write(sandbox.path("a b/file"), "");
    FileTrees.write(
        sandbox.path("static.c"),
        "#include <stdio.h>\nint main(void) { return !fopen(\"static.c\", \"r\"); }\n");
    Tools.run(sandbox.path(""), Tools.require("gcc"), "-static", "static.c", "-o", "static");
    Files.createSymbolicLink(sandbox.path("link"), Path.of("a b/file"));
    ReadTrace trace = start();
    assertEquals(
        7,
        run(trace, "./static; cat link & wait; cd 'a b'; test -e gone; echo *; exit 7").exitCode());

    Set<Access> seen = trace.accesses().orElseThrow();
    for (Access access :
        List.of(
            new Access(Kind.READ, true, sandbox.path("static.c").toString()),
            new Access(Kind.READ, true, sandbox.path("link").toString()),
            new Access(Kind.READ, true, sandbox.path("a b/file").toString()),
            new Access(Kind.PROBED, false, sandbox.path("a b/gone").toString()),
            new Access(Kind.LISTED, true, sandbox.path("a b").toString()))) {
      assertTrue(access + " in " + seen, seen.contains(access));
    }
  }

  @Test
  public void aStepThatCannotBeTracedRunsAndIsKnownForThat() {
    ReadTrace trace = start();
    // A process has one tracer at most, so the inner one is refused.
    List<String> twice = trace.around(trace.around(List.of("echo", "ran")));
    Tools.attempt(sandbox.path(""), Map.of(), twice.toArray()).succeeded().has("ran");
    assertEquals(Optional.empty(), trace.accesses());
  }

  @Test
  public void aDamagedListIsNotWhole() {
    String list = "R+/bin/sh\0S-/a\0N-\0.-\0";
    assertTrue(ReadTrace.parse(list, new HashSet<>()));
    assertFalse(ReadTrace.parse(list.replace("N-", "?-"), new HashSet<>()));
    assertFalse(ReadTrace.parse(list.replace(".-\0", ""), new HashSet<>()));
    Fuzz.text(List.of(list), text -> ReadTrace.parse(text, new HashSet<>()));
  }
}
