package dev.linkstage.execute;

import static dev.linkstage.execute.EditedModule.APP;
import static dev.linkstage.execute.EditedModule.generator;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Kind;
import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.Rule;
import org.junit.Test;

/**
 * After any edits, a module with generators and a precompiled header, built through ccache or the
 * shared cache, gives what a clean build without a cache gives. {@code -Dedits.rounds=200
 * -Dedits.seed=2} runs at length.
 */
public class IncrementalEqualsCleanTest {
  private static final int ROUNDS = Integer.getInteger("edits.rounds", 6);

  /** Each of these files holds a term of a sum, and hides those in the later folders. */
  private static final Map<String, List<String>> FOLDERS =
      new TreeMap<>(
          Map.of(
              "in_pch.h", List.of("src/main/c", "src/main/include", "early"),
              "sub/plain.h", List.of("src/main/c", "early"),
              "../up.h", List.of("src/main/c", "early/deep"),
              "optional.h", List.of("src/main/include", "early", "late"),
              "part.inc", List.of("schema"),
              "listed.inc", List.of("late"),
              "imported", List.of("scripts")));

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void withGcc() {
    play("gcc", Long.getLong("edits.seed", 1), false);
  }

  @Test
  public void withClang() {
    play("clang-19", Long.getLong("edits.seed", 1) + 1, false);
  }

  @Test
  public void withTheSharedCache() {
    long seed = Long.getLong("edits.seed", 1);
    play(seed % 2 == 0 ? "gcc" : "clang-19", seed + 2, true);
  }

  private void play(String cc, long seed, boolean cached) {
    Random random = new Random(seed);
    List<String> story = new ArrayList<>();
    Map<String, String> edited = new TreeMap<>();
    EditedModule kept = module("kept", cc);
    if (cached) {
      kept.cache(sandbox.path("cache"));
    } else {
      kept.ccache(sandbox.path("ccache"));
    }
    String last = Tools.run(kept.specs.base, kept.compile());
    int changes = 0;
    for (int round = 0; round < ROUNDS; round++) {
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        String name = pick(random, List.copyOf(FOLDERS.keySet()));
        String file = pick(random, FOLDERS.get(name)) + "/" + name;
        if (edited.containsKey(file) && FOLDERS.get(name).size() > 1 && random.nextBoolean()) {
          edited.remove(file);
          FileTrees.delete(kept.path(file));
        } else {
          edited.put(file, "+ " + random.nextInt(1000) + "\n");
          kept.write(file, edited.get(file));
        }
        story.add(file + " " + edited.get(file));
      }
      if (random.nextInt(4) < (cached ? 3 : 1)) {
        story.add("clean");
        FileTrees.delete(kept.path("target"));
      }
      EditedModule clean = module("clean" + round, cc);
      edited.forEach(clean::write);
      String expected = Tools.run(clean.specs.base, clean.compile());
      assertEquals(story.toString(), expected, Tools.run(kept.specs.base, kept.compile()));
      if (cached) {
        kept.clean();
        assertEquals(story.toString(), expected, Tools.run(kept.specs.base, kept.compile()));
        assertEquals(
            kept.log(),
            List.of(),
            kept.started().stream().filter(step -> step.matches("(compile|link) .*")).toList());
      }
      kept.assertNothingRuns();
      changes += expected.equals(last) ? 0 : 1;
      last = expected;
    }
    assertTrue("too few edits changed the program: " + changes, changes > ROUNDS / 2);
  }

  private static String pick(Random random, List<String> items) {
    return items.get(random.nextInt(items.size()));
  }

  private EditedModule module(String name, String cc) {
    EditedModule module = new EditedModule(sandbox.path(name + "/m"));
    module.compiler(Tools.require(cc));
    module.settings(
        "pch/pch.h", "-Iearly", "-Iearly/deep", "-isystem", "late", "-isystem", "late/deep");
    module.specs.kinds = Set.of(Kind.STATIC);
    module.specs.generators =
        List.of(
            generator(
                "gcc", List.of("schema/*.fbs"), "{stem}.h", null, "-E", "-P", "-xc", "{input}"),
            generator(
                "gcc",
                List.of("lists/*.fbs"),
                "{stem}.h",
                "{stem}.d",
                "-E",
                "-P",
                "-xc",
                "-Ilate",
                "-MD",
                "-MF{depfile}",
                "{input}"),
            generator("sh", List.of(), "scripted.h", null, "scripts/gen.sh"));
    module.write("schema/whole.fbs", "#include \"part.inc\"\n");
    module.write("lists/list.fbs", "#include \"listed.inc\"\n");
    module.write("scripts/gen.sh", "cat scripts/imported\n");
    for (String file :
        List.of(
            "schema/part.inc",
            "late/listed.inc",
            "scripts/imported",
            "late/in_pch.h",
            "late/sub/plain.h",
            "late/up.h",
            "late/deep/empty.h",
            "early/deep/empty.h",
            "src/main/include/empty.h")) {
      module.write(file, "+ 1\n");
    }
    module.write(
        "pch/pch.h",
        """
        #define OPTIONAL <optional.h>
        enum { IN_PCH = 0
        #include "in_pch.h"
        #include <scripted.h>
        };
        """);
    module.write(
        "src/main/c/sum.c",
        """
        int sum(void) { return IN_PCH
        #include "sub/plain.h"
        #include "../up.h"
        #include <whole.h>
        #include <list.h>
        ; }
        """);
    module.write(
        APP,
        """
        int printf(const char *, ...), sum(void);
        int main(void) {
        #if __has_include(OPTIONAL)
          printf("optional ");
        #endif
          printf("%d %d", IN_PCH, sum());
        }
        """);
    return module;
  }
}
