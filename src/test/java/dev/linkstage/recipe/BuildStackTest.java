package dev.linkstage.recipe;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Variant;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Threads;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.junit.Test;

/** How builds from source that wait for each other are reported. */
public class BuildStackTest {
  private static final Arch ARCH = Arch.parse("test", "x86_64-linux-gnu");
  private static final Variant RELEASE = new Variant(Grade.RELEASE, ARCH);

  private final BuildStack stack = new BuildStack();

  private record Published(Coordinates coordinates, String digest, Path jar, String route)
      implements PublishedRecipe {
    @Override
    public List<String> chosenFeatures() {
      return List.of();
    }

    @Override
    public Dependencies dependencies(List<Recipe.Needed> needed) {
      return Dependencies.NONE;
    }
  }

  @Test
  public void aCycleIsShownWithItsFix() {
    assertError(
        () -> build("app", () -> build("geo", () -> build("vec", () -> build("geo", () -> "")))),
        "Cannot build g:vec:1 (" + RELEASE + ") from source",
        "first:\n  g:geo:1 (%1$s)\n  -> g:vec:1 (%1$s)\n  -> g:geo:1 (%1$s)\n".formatted(RELEASE),
        "<dependencyManagement>");
    assertEquals("the failed builds have ended", "ok", build("geo", () -> "ok"));
  }

  @Test
  public void aLibraryMayNeedItselfInAnotherVariant() {
    Variant debug = new Variant(new Grade("debug"), ARCH);
    assertEquals("ok", build("geo", () -> stack.run(published("geo"), debug, "build", () -> "ok")));
  }

  @Test(timeout = 120_000)
  public void aCycleThatTwoThreadsEnterAtOnceIsRefusedToo() {
    Phaser both = new Phaser(2);
    BiFunction<String, String, Runnable> needing =
        (name, other) ->
            () ->
                build(
                    name,
                    () -> {
                      both.arriveAndAwaitAdvance();
                      return build(other, () -> "");
                    });
    assertError(
        () ->
            Threads.runAll(
                "build", List.of(needing.apply("geo", "vec"), needing.apply("vec", "geo"))),
        "dependency cycle",
        "-> g:geo:1",
        "-> g:vec:1");
  }

  @Test(timeout = 120_000)
  public void aFailureInterruptsTheOtherBuilds() {
    Runnable endless = () -> build("geo", () -> Threads.await(new CompletableFuture<String>()));
    Runnable failing =
        () ->
            build(
                "vec",
                () -> {
                  throw new LinkstageException("no compiler");
                });
    assertError(
        () -> Threads.runAll("build", List.of(endless, failing)),
        "Cannot build g:vec:1",
        "no compiler");
    assertEquals("ok", build("geo", () -> "ok"));
  }

  private String build(String name, Supplier<String> work) {
    return stack.run(published(name), RELEASE, "build", work);
  }

  private static Published published(String name) {
    return new Published(new Coordinates("g", name, "1"), "", Path.of(name + ".jar"), name);
  }
}
