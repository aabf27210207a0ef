package dev.linkstage.it;

import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;

/** A script with which commands record their start and end, and wait for each other. */
record Meter(Path script, Path log) {
  private static final String SCRIPT =
"""
#!/bin/sh
# Arguments: this command's name, the name to wait for, how many of those must have started.
echo "+$1" >> 'LOG'
tries=0
while [ "$(grep -c "^+$2" 'LOG')" -lt "$3" ]; do
  tries=$((tries + 1))
  [ $tries -lt 600 ] || { echo "$1 waited for $2 in vain"; exit 1; }
  sleep 0.1
done
sleep 0.1
echo "-$1" >> 'LOG'
""";

  static Meter in(Sandbox sandbox) {
    Path log = sandbox.path("meter.log");
    FileTrees.write(log, "");
    return new Meter(executable(sandbox.path("meter"), SCRIPT.replace("LOG", log.toString())), log);
  }

  static Path executable(Path file, String text) {
    FileTrees.write(file, text);
    assertTrue(file.toFile().setExecutable(true));
    return file;
  }

  /**
   * A command that ends once {@code count} commands whose names start with {@code peers} have
   * started.
   */
  String meet(String name, String peers, int count) {
    return script + " " + name + " " + peers + " " + count;
  }

  String pass(String name) {
    return meet(name, name, 0);
  }

  List<String> lines() {
    return Text.read(log).lines().toList();
  }

  long started(String prefix) {
    return lines().stream().filter(line -> line.startsWith("+" + prefix)).count();
  }

  int mostAtOnce() {
    int running = 0;
    int most = 0;
    for (String line : lines()) {
      running += line.startsWith("+") ? 1 : -1;
      most = Math.max(most, running);
    }
    return most;
  }
}
