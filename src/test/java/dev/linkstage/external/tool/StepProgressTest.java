package dev.linkstage.external.tool;

import static org.junit.Assert.assertEquals;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Threads;
import dev.linkstage.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.Rule;
import org.junit.Test;

/** What a long step shows. */
public class StepProgressTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test(timeout = 120_000)
  public void theLastLineOfTheLogIsShownWithoutColours() {
    Path file = sandbox.path("build.log");
    FileTrees.write(file, "[1/9] a.c\r\n[2/9] \u001b[32mBuilding\u001b[0m\tb.c\r\n\n");
    CompletableFuture<String> shown = new CompletableFuture<>();
    StepProgress progress =
        new StepProgress(
            "geo: build",
            file,
            (level, text) -> shown.complete(level + " " + text),
            Duration.ofMillis(1));
    assertEquals(
        "PROGRESS geo: build, 0 s: [2/9] Building b.c",
        progress.during(() -> Threads.await(shown)));
  }
}
