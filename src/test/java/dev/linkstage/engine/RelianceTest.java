package dev.linkstage.engine;

import static dev.linkstage.engine.FakeMachine.graph;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.Before;
import org.junit.Test;

/** Quick compiles that share a header, which is not looked at after each of them. */
public class RelianceTest {
  private static final int SOURCES = 40;
  private static final String LAST = object(SOURCES - 1);
  private static final String LAST_BUT_ONE = object(SOURCES - 2);

  private final FakeMachine machine = new FakeMachine().write("a.h", "1\n");

  private static String object(int number) {
    return "target/" + number + ".o";
  }

  private Graph compiles() {
    return graph(
        IntStream.range(0, SOURCES)
            .mapToObj(number -> machine.cc(object(number), number + ".c"))
            .toArray(Action[]::new));
  }

  private static FakeMachine.Event during(String object, Runnable event) {
    return launch -> {
      if (launch.words().get(1).equals(object)) {
        event.run();
      }
    };
  }

  private void saveHeader(String text) {
    machine.tick();
    machine.write("a.h", text);
    machine.tick();
  }

  /** Leaves the log as it was when the last compile began. */
  private void buildAndBeKilled() {
    Path log = machine.path("target/state/log");
    AtomicReference<byte[]> left = new AtomicReference<>();
    machine.beforeWriting = during(LAST, () -> left.set(Text.bytes(log)));
    machine.build(compiles());
    FileTrees.write(log, left.get());
  }

  private List<String> buildUndisturbed() {
    machine.beforeReading = launch -> {};
    machine.beforeWriting = launch -> {};
    List<String> ran = machine.labels(compiles());
    for (int number = 0; number < SOURCES; number++) {
      assertEquals(object(number), "1\n", machine.read(object(number)));
    }
    assertEquals(List.of(), machine.build(compiles()));
    return ran;
  }

  @Before
  public void writeSources() {
    IntStream.range(0, SOURCES).forEach(number -> machine.write(number + ".c", "include a.h\n"));
    machine.tick();
  }

  @Test
  public void theyShareTheirLooksAtIt() {
    machine.build(compiles());
    int looks = Collections.frequency(machine.lookedAt, machine.path("a.h"));
    assertTrue(looks + " looks", looks < SOURCES);
    saveHeader("1\n");
    assertEquals(List.of(), buildUndisturbed());
  }

  @Test
  public void aChangeThatIsUndoneBeforeTheBuildEndsIsSeen() {
    machine.beforeReading = during(LAST_BUT_ONE, () -> saveHeader("2\n"));
    machine.beforeWriting = during(LAST_BUT_ONE, () -> saveHeader("1\n"));
    machine.build(compiles());
    assertEquals("2\n", machine.read(LAST_BUT_ONE));
    buildUndisturbed();
  }

  @Test
  public void aChangeThatIsUndoneAfterAKillIsSeen() {
    machine.beforeReading = during(LAST_BUT_ONE, () -> saveHeader("2\n"));
    buildAndBeKilled();
    assertEquals("2\n", machine.read(LAST_BUT_ONE));
    saveHeader("1\n");
    buildUndisturbed();
  }

  @Test
  public void aKillLosesNoFinishedCompile() {
    buildAndBeKilled();
    assertEquals(List.of(LAST), buildUndisturbed());
  }
}
