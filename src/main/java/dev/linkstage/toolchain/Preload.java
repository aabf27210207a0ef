package dev.linkstage.toolchain;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A library to load into a compiler, built from one of our resources and kept among the {@link
 * Probes}. A build can do without it, so whatever goes wrong here only means that there is none.
 */
final class Preload {
  static final String VARIABLE = "LD_PRELOAD";

  /** With no C library named, it binds to whichever one the compiler has loaded. */
  private static final List<String> FLAGS =
      List.of("-O2", "-fPIC", "-shared", "-nostdlib", "-s", "-Wl,-z,now,-z,noseparate-code");

  private final Machine machine;
  private final Driver builder;
  private final String name;
  private final String source;

  Preload(Machine machine, Driver builder, String name) {
    this.machine = machine;
    this.builder = builder;
    this.name = name;
    this.source = Text.resource(Preload.class, name);
  }

  /** The library, if this compiler has made an object with it loaded, and printed nothing. */
  Optional<Path> provenWith(Driver compiler) {
    // The loader splits the variable at the first two, and expands the third.
    if (file("").toString().chars().anyMatch(c -> " :$".indexOf(c) >= 0)) {
      return Optional.empty();
    }
    // The cause may pass, as a full disk does, so a failure is remembered only for the day.
    String failure = "failed on day " + Duration.ofMillis(System.currentTimeMillis()).toDays();
    String answer =
        machine
            .probes()
            .get(
                "preload " + compiler.identity() + FLAGS + source,
                known -> known.equals(failure) || isWhole(known),
                () -> make(compiler).orElse(failure));
    return answer.equals(failure) ? Optional.empty() : Optional.of(file(answer));
  }

  private Path file(String hash) {
    return machine.probes().file(hash + ".so");
  }

  /** A library that a crash cut short would crash each compile. */
  private boolean isWhole(String hash) {
    try {
      return Sha256.of(file(hash)).equals(hash);
    } catch (LinkstageException e) {
      return false;
    }
  }

  /** Returns the library's hash. */
  private Optional<String> make(Driver compiler) {
    try {
      Path scratch = Files.createTempDirectory("linkstage");
      try {
        return Optional.of(make(compiler, scratch));
      } finally {
        FileTrees.delete(scratch);
      }
    } catch (IOException | LinkstageException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw new LinkstageException("Interrupted.", e);
      }
      machine.debug("Compiling without " + name + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  private String make(Driver compiler, Path scratch) {
    Path code = scratch.resolve(name);
    Path library = scratch.resolve("library.so");
    FileTrees.write(code, source);
    run(builder, FLAGS, code, library, Map.of());
    byte[] bytes = Text.bytes(library);
    String hash = Sha256.of(bytes);
    FileTrees.write(file(hash), bytes);

    Path trial = scratch.resolve("trial.c");
    FileTrees.write(trial, "extern int trial;\n");
    Map<String, String> loaded = Map.of(VARIABLE, file(hash).toString());
    run(compiler, List.of("-c"), trial, scratch.resolve("trial.o"), loaded);
    return hash;
  }

  /** The loader only prints a warning where it cannot load a library. */
  private void run(
      Driver driver, List<String> flags, Path input, Path output, Map<String, String> variables) {
    List<String> command = new ArrayList<>(driver.words());
    command.addAll(flags);
    command.addAll(List.of(input.toString(), "-o", output.toString()));
    Map<String, String> all = new HashMap<>(Toolchain.LOCAL_AND_UNCACHED);
    all.putAll(variables);
    Subprocess.Result result = machine.probe(command, all);
    if (!result.succeeded() || !result.output().isBlank()) {
      throw new LinkstageException(
          driver.program() + " ended with " + result.exitCode() + ".\n" + result.output());
    }
  }
}
