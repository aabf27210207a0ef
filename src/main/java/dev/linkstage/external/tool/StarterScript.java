package dev.linkstage.external.tool;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Subprocess;
import java.nio.file.Path;
import java.util.List;

/** A script that gives a command a path of its own. */
public final class StarterScript {
  private StarterScript() {}

  public static void write(Path file, List<String> command) {
    FileTrees.write(file, "#!/bin/sh\nexec " + Subprocess.pasteable(command) + " \"$@\"\n");
    file.toFile().setExecutable(true);
  }
}
