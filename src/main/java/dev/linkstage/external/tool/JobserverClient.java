package dev.linkstage.external.tool;

import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.Subprocess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Connects GNU make 4.2 or later, or Ninja 1.13 or later, to a jobserver's pipe.
 *
 * @param byName whether the program opens the pipe by its name, and takes no descriptors
 */
record JobserverClient(Path pipe, boolean byName) implements AutoCloseable {
  private static final Pattern VERSION = Pattern.compile("(GNU Make )?(\\d{1,4})\\.(\\d{1,4})");

  /** Java cannot hand a descriptor to a program. */
  private static final String OPEN = "exec 3<>\"$0\" 4>\"$0\" && exec \"$@\"";

  /** Makes the pipe. Empty if the program takes no jobserver, or the folder cannot hold a pipe. */
  static Optional<JobserverClient> of(Path program, WorkFolder work) {
    Path pipe = work.root().resolve("jobserver");
    if (Host.WINDOWS || !WorkFolder.isPlain(pipe.toString())) {
      return Optional.empty();
    }
    Matcher version = VERSION.matcher(run(work, program.toString(), "--version").output());
    if (!version.lookingAt()) {
      return Optional.empty();
    }
    boolean make = version.group(1) != null;
    int number = Integer.parseInt(version.group(2)) * 100 + Integer.parseInt(version.group(3));
    if (make ? number < 402 : number < 113 || !FileTrees.name(program).startsWith("ninja")) {
      return Optional.empty();
    }
    FileTrees.delete(pipe);
    return Inputs.MACHINE
        .which("mkfifo")
        .filter(mkfifo -> run(work, mkfifo.toString(), "-m", "600", pipe.toString()).succeeded())
        .map(mkfifo -> new JobserverClient(pipe, !make));
  }

  private static Subprocess.Result run(WorkFolder work, String... command) {
    return Inputs.MACHINE.run(List.of(command), work.real(), Map.of());
  }

  /** The words that precede the command. */
  List<String> starter() {
    return List.of("/bin/sh", "-c", OPEN, pipe.toString());
  }

  /**
   * Ninja may start a make before 4.4, which stops at the name of a pipe. So the descriptors follow
   * in an abbreviated option, which overrides the first for make, and which Ninja passes over.
   */
  Map<String, String> environment(int jobs) {
    String server =
        byName ? "--jobserver-auth=fifo:" + pipe + " --jobserver-aut=3,4" : "--jobserver-auth=3,4";
    return Map.of("MAKEFLAGS", "-j" + jobs + " " + server, "CMAKE_BUILD_PARALLEL_LEVEL", "");
  }

  @Override
  public void close() {
    FileTrees.delete(pipe);
  }
}
