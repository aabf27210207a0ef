package dev.linkstage.support;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.linkstage.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

/** A memo is recalled while all that went into it holds, and no longer. */
public class MemoTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  record Value(
      String text,
      Path path,
      int number,
      boolean flag,
      Log.Level level,
      List<Value> children,
      Map<String, String> map) {}

  private static final Value LEAF =
      new Value(null, Path.of(""), 0, false, null, List.of(), Map.of());
  private static final Value VALUE =
      new Value(
          "3:é]\n", Path.of("a b/c"), -7, true, Log.Level.WARN, List.of(LEAF), Map.of("k", "["));

  private interface Step {
    void run() throws IOException;
  }

  @Test
  public void theValueComesBackUnderTheSameKeyOnly() {
    memo("a", "b").keep(VALUE, new Observations());
    assertEquals(Optional.of(VALUE), memo("a", "b").recall(Value.class));
    assertEquals(Optional.empty(), memo("ab", "").recall(Value.class));
    memo("a", "b").forget();
    assertEquals(Optional.empty(), memo("a", "b").recall(Value.class));
  }

  @Test
  public void orderCountsWhereTheCollectionHasOne() {
    assertNotEquals(Snapshots.digest(List.of("a", "b")), Snapshots.digest(List.of("b", "a")));
    assertEquals("[s1:as1:bs1:cs1:d]", Snapshots.write(Set.of("d", "b", "a", "c")));
    assertThrows(IllegalArgumentException.class, () -> Snapshots.write(new Object()));
  }

  @Test
  public void onlyOurOwnValuesAreRead() {
    for (String text :
        List.of("r14:java.lang.Void", "r26:dev.linkstage.support.Memo", "s9:a", "?")) {
      assertThrows(text, IllegalArgumentException.class, () -> Snapshots.read(text));
    }
  }

  @Test
  public void aDamagedFileIsAsGoodAsNone() throws IOException {
    keep(() -> Observed.exists(sandbox.path("x")));
    byte[] whole = Files.readAllBytes(sandbox.path("memo"));
    for (int at = 0; at < whole.length; at++) {
      byte[] altered = whole.clone();
      altered[at] ^= 1;
      for (byte[] damaged : List.of(altered, Arrays.copyOf(whole, at))) {
        Files.write(sandbox.path("memo"), damaged);
        assertEquals("byte " + at, Optional.empty(), memo().recall(Value.class));
      }
    }
  }

  @Test
  public void eachKindOfAnswerIsCheckedAgain() throws IOException {
    Path file = sandbox.path("in/file");
    Path link = sandbox.path("in/link");
    Path inner = sandbox.path("in/folder/deep");
    endedBy(() -> Observed.isRegularFile(file), () -> FileTrees.write(file, "1"));
    endedBy(() -> Observed.isDirectory(inner), () -> Files.createDirectories(inner));
    endedBy(() -> Observed.isProgram(file), () -> assertTrue(file.toFile().setExecutable(true)));
    endedBy(
        () -> Observed.names(FileTrees.parent(file)), () -> Files.createSymbolicLink(link, file));
    endedBy(
        () -> Observed.realPath(link),
        () -> {
          Files.delete(link);
          Files.createSymbolicLink(link, sandbox.path("far"));
        });
    endedBy(
        () -> Observed.walk(sandbox.path("in"), folder -> false),
        () -> FileTrees.write(sandbox.path("far"), ""));
    endedBy(
        () -> Observed.walk(sandbox.path("in"), folder -> false),
        () -> FileTrees.write(inner.resolve("new"), ""));
    endedBy(() -> Observed.exists(link), () -> Files.delete(sandbox.path("far")));
    endedBy(() -> Observed.write(file, "2"), () -> Files.delete(file));
  }

  @Test
  public void anEditThatKeepsSizeAndDateIsSeen() throws IOException, InterruptedException {
    Path file = Files.writeString(sandbox.path("file"), "1");
    FileTime date = Files.getLastModifiedTime(file);
    awaitAge(file);
    endedBy(
        () -> Text.read(file), () -> Files.setLastModifiedTime(Files.writeString(file, "2"), date));
  }

  @Test
  public void aFileThatIsListedAndReadIsAskedAboutOnce() throws IOException, InterruptedException {
    Path file = Files.writeString(sandbox.path("file"), "1");
    Step both = () -> assertTrue(Observed.isRegularFile(file) && !Text.read(file).isEmpty());
    awaitAge(file);
    keep(both);
    assertEquals(2, Text.read(sandbox.path("memo")).split(file + "\0", -1).length);
    endedBy(both, () -> Files.delete(file));
  }

  @Test
  public void eachOfManyAnswersCounts() throws IOException {
    List<Path> files = IntStream.range(0, 1000).mapToObj(i -> sandbox.path("file" + i)).toList();
    for (int i : List.of(0, 499, 500, 999)) {
      endedBy(() -> files.forEach(Observed::exists), () -> Files.createFile(files.get(i)));
    }
  }

  @Test
  public void whatIsMadeOfAValueCountsOnlyIfThatHolds() throws IOException {
    Path file = sandbox.path("file");
    Function<Value, Optional<Integer>> reads = value -> Optional.of(value.number());
    Function<Value, Optional<Integer>> fails =
        value -> {
          throw new LinkstageException("no such library");
        };
    keep(() -> Observed.exists(file));
    assertEquals(Optional.of(-7), memo().recall(Value.class, reads));
    assertThrows(LinkstageException.class, () -> memo().recall(Value.class, fails));

    Files.createFile(file);
    assertEquals(Optional.empty(), memo().recall(Value.class, reads));
    assertEquals(Optional.empty(), memo().recall(Value.class, fails));
  }

  @Test
  public void aPathThatThisLocaleCannotNameDoesNotHold() {
    assertTrue(Observations.hold("0absent\0\0"));
    assertFalse(Observations.hold("0absent\ud800\0\0"));
  }

  @Test
  public void workUnderWhichTheMachineChangedIsNotKept() {
    Path file = sandbox.path("file");
    keep(
        () -> {
          Observed.exists(file);
          FileTrees.write(file, "");
          Observed.exists(file);
          Files.delete(file);
        });
    assertEquals(Optional.empty(), memo().recall(Value.class));
    keep(Observed::giveUp);
    assertEquals(Optional.empty(), memo().recall(Value.class));
  }

  @Test
  public void aVariablesValueIsNotStored() {
    keep(() -> Observed.variable("PATH"));
    String stored = Text.read(sandbox.path("memo"));
    assertTrue(stored, stored.contains("PATH") && !stored.contains(System.getenv("PATH")));
  }

  private static void awaitAge(Path file) throws IOException, InterruptedException {
    while (!FileStamp.read(file).changedBefore((System.currentTimeMillis() - 100) * 1_000_000)) {
      Thread.sleep(20);
    }
  }

  private void endedBy(Step question, Step change) throws IOException {
    keep(question);
    assertEquals(Optional.of(VALUE), memo().recall(Value.class));
    change.run();
    assertEquals(Optional.empty(), memo().recall(Value.class));
    memo().forget();
  }

  private void keep(Step work) {
    Observations observations = new Observations();
    memo()
        .keep(
            observations.during(
                () -> {
                  try {
                    work.run();
                    return VALUE;
                  } catch (IOException e) {
                    throw new AssertionError(e);
                  }
                }),
            observations);
  }

  private Memo memo(Object... key) {
    return new Memo(sandbox.path("memo"), key);
  }
}
