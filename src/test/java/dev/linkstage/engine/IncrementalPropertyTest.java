package dev.linkstage.engine;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.Test;

/**
 * After any sequence of edits, failures, interruptions, cleans and damage, with or without the
 * shared cache, a build gives what a clean one with no cache gives, and the next runs nothing.
 * {@code -Dengine.seeds=100000} runs at length.
 */
public class IncrementalPropertyTest {
  private static final int SEEDS = Integer.getInteger("engine.seeds", 1000);
  private static final List<String> FOLDERS = List.of("src", "one", "two", "/system");

  /** A header includes only later ones. */
  private static final List<String> HEADERS = List.of("a.h", "b.h", "c.h", "d.h");

  @Test
  public void anIncrementalBuildEqualsACleanOne() {
    int succeeded = 0;
    int restored = 0;
    for (int seed = Integer.getInteger("engine.firstSeed", 0); seed < SEEDS; seed++) {
      History history = new History(seed);
      try {
        succeeded += history.play() ? 1 : 0;
        restored += history.restored ? 1 : 0;
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed + ":\n" + String.join("\n", history.story), e);
      }
    }
    assertTrue("too few histories end in a build that works: " + succeeded, succeeded > SEEDS / 2);
    assertTrue("too few histories use the cache: " + restored, restored > SEEDS / 5);
  }

  private static final class History {
    final List<String> story = Collections.synchronizedList(new ArrayList<>());
    final FakeMachine machine = new FakeMachine();
    final Random random;
    final Map<String, String> files = new TreeMap<>();
    final Set<String> sources = new TreeSet<>(List.of("s0", "s1"));
    final List<String> searchPath = new ArrayList<>(List.of("target/gen", "one", "two"));
    boolean generates;
    boolean defers;

    /** A log that has lost entries has forgotten which files are dead. */
    boolean damaged;

    boolean rolledBack;
    boolean restored;

    History(int seed) {
      random = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    boolean play() {
      HEADERS.forEach(name -> save("/system/" + name, text(name)));
      Stream.of("src/s0", "src/s1", "src/s2").forEach(name -> save(name, text("")));
      save("template", text("b.h"));
      generates = random.nextBoolean();
      defers = random.nextBoolean();
      if (random.nextInt(3) > 0) {
        machine.results =
            new SharedCache(machine.path("/cache")).withResults(1 << 20, null, Log.NONE).results();
      }
      for (int round = 1 + random.nextInt(4); round > 0; round--) {
        troubledBuild();
        for (int edits = random.nextInt(4); edits > 0; edits--) {
          edit();
          replan();
        }
        if (machine.results != null && random.nextBoolean()) {
          story.add("clean");
          machine.delete("target");
        }
      }
      machine.tick();
      FakeMachine clean = new FakeMachine();
      files.forEach(clean::write);
      boolean works = attempt(clean);
      assertEquals(works, attempt(machine));
      if (works) {
        Map<String, String> built = outputs(machine);
        if (damaged || rolledBack) {
          built.keySet().retainAll(outputs(clean).keySet());
        }
        assertEquals(outputs(clean), built);
        assertEquals(List.of(), machine.build(graph(machine)));
      }
      return works;
    }

    Graph graph(FakeMachine on) {
      Graph graph = new Graph().part("main", "");
      List<Path> generated = generates ? on.paths("target/gen/b.h") : List.of();
      if (generates) {
        graph.add(on.cat("target/gen/b.h", "target/tool"));
        graph.add(on.cat("target/tool", "template"));
      }
      List<String> objects = new ArrayList<>();
      for (String source : sources) {
        String object = "target/obj/" + source;
        Action compile =
            on.cc(object, "src/" + source, searchPath.toArray(String[]::new)).after(generated);
        if (defers && !objects.isEmpty()) {
          graph.defer(
              "plan " + source,
              on.paths(objects.get(0)),
              on.paths(object),
              () -> graph.add(compile));
        } else {
          graph.add(compile);
        }
        objects.add(object);
      }
      graph.add(on.cat("target/app", objects.toArray(String[]::new)));
      return graph;
    }

    boolean attempt(FakeMachine on, String... targets) {
      try {
        on.build(graph(on), targets);
        return true;
      } catch (LinkstageException e) {
        story.add("  failed: " + e.getMessage());
        return false;
      } finally {
        story.add("  " + on.logged);
        restored |= on.logged.stream().anyMatch(line -> line.startsWith("from the cache"));
      }
    }

    void troubledBuild() {
      machine.jobs = JobLimit.of(1 + random.nextInt(3));
      machine.keepGoing = random.nextBoolean();
      AtomicInteger countdown = new AtomicInteger(random.nextInt(6));
      AtomicReference<byte[]> killed = new AtomicReference<>();
      int kind = random.nextInt(6);
      FakeMachine.Event trouble =
          launch -> {
            if (countdown.getAndDecrement() == 0) {
              story.add("trouble " + kind + " in " + launch.words());
              switch (kind) {
                case 0 -> throw new InterruptedException();
                case 1 -> killed.set(Text.bytes(log()));
                case 2, 3 -> editInTheMiddle();
                default -> {}
              }
            }
          };
      boolean early = random.nextBoolean();
      machine.beforeReading = early ? trouble : launch -> {};
      machine.beforeWriting = early ? launch -> {} : trouble;
      String[] targets = random.nextInt(6) == 0 ? new String[] {"target/obj/s0"} : new String[0];
      story.add("build " + List.of(targets));
      attempt(machine, targets);
      machine.beforeReading = launch -> {};
      machine.beforeWriting = launch -> {};
      if (killed.get() != null) {
        // As after a kill that the running programs outlived.
        FileTrees.write(log(), killed.get());
        rolledBack = true;
      }
    }

    Path log() {
      return machine.path("target/state/log");
    }

    /** A user is slower than the clock; only between builds do edits share a tick. */
    void editInTheMiddle() {
      machine.tick();
      editSource();
      machine.tick();
    }

    void edit() {
      if (random.nextBoolean()) {
        machine.tick();
      }
      switch (random.nextInt(10)) {
        case 0 -> {
          String output = pick(List.of("target/app", "target/obj/s0", "target/gen/b.h"));
          story.add("spoil " + output);
          if (random.nextBoolean()) {
            machine.delete(output);
          } else if (machine.exists(output)) {
            machine.writeKeepingDate(output, machine.read(output).replace('v', 'w'));
          }
        }
        case 1 -> {
          byte[] log = Text.bytes(log());
          int at = random.nextInt(log.length + 1);
          story.add("tear the log at " + at + " of " + log.length);
          byte[] torn = Arrays.copyOf(log, random.nextBoolean() ? at : log.length);
          if (at < torn.length) {
            torn[at] ^= 1;
          }
          FileTrees.write(log(), torn);
          damaged = true;
        }
        case 2 -> damageCache();
        default -> editSource();
      }
    }

    void damageCache() {
      for (Path entry : FileTrees.walk(machine.path("/cache"), folder -> false)) {
        byte[] bytes = Text.bytes(entry);
        if (bytes.length > 0 && random.nextBoolean()) {
          int at = random.nextInt(bytes.length);
          story.add("damage " + entry + " at " + at);
          bytes[at] ^= 1;
          FileTrees.write(entry, random.nextBoolean() ? bytes : Arrays.copyOf(bytes, at));
        }
      }
    }

    void editSource() {
      String header = pick(HEADERS);
      String folder = pick(FOLDERS.subList(0, 3));
      switch (random.nextInt(7)) {
        case 0 -> save("src/s" + random.nextInt(3), text(""));
        case 1 -> save("template", text("b.h"));
        case 2 -> save("/system/" + header, text(header));
        case 3 -> {
          story.add("delete " + folder + "/" + header);
          files.remove(folder + "/" + header);
          machine.delete(folder + "/" + header);
        }
        case 4 -> {
          String name = pick(List.copyOf(files.keySet()));
          save(name, files.get(name).replace("error", "v0"));
        }
        default -> save(folder + "/" + header, text(header));
      }
    }

    void replan() {
      switch (random.nextInt(10)) {
        case 0 -> generates = damaged || !generates;
        case 1 -> defers = !defers;
        case 2 -> Collections.shuffle(searchPath, random);
        case 3 -> {
          String source = "s" + (1 + random.nextInt(2));
          if (!sources.remove(source)) {
            sources.add(source);
          }
        }
        default -> {}
      }
      generates |= damaged && machine.exists("target/gen/b.h");
      story.add("plan " + sources + searchPath + " generates " + generates + " defers " + defers);
    }

    String text(String header) {
      StringBuilder text =
          new StringBuilder(random.nextInt(30) == 0 ? "error\n" : "v" + random.nextInt(3) + "\n");
      for (String later : HEADERS.subList(HEADERS.indexOf(header) + 1, HEADERS.size())) {
        text.append(random.nextInt(3) == 0 ? "include " : "//clude ").append(later).append('\n');
      }
      return text.toString();
    }

    void save(String name, String text) {
      story.add("save " + name + " " + text.replace('\n', '|'));
      files.put(name, text);
      if (random.nextBoolean()) {
        machine.write(name, text);
      } else {
        machine.writeKeepingDate(name, text);
      }
    }

    String pick(List<String> items) {
      return items.get(random.nextInt(items.size()));
    }

    static Map<String, String> outputs(FakeMachine on) {
      Map<String, String> outputs = new TreeMap<>();
      FileTrees.walk(on.path("target"), folder -> folder.endsWith("state"))
          .forEach(file -> outputs.put(file.toString(), Text.read(file)));
      return outputs;
    }
  }
}
