package dev.linkstage.build.modules;

import dev.linkstage.build.context.BuildContext;
import dev.linkstage.build.modules.ProvidedModules.Provided;
import dev.linkstage.metadata.Manifest;
import dev.linkstage.model.Os;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Observed;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Subprocess;
import dev.linkstage.toolchain.CompileRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Finds {@code std} and {@code std.compat}, by the manifest of the standard library in use. */
final class StandardModules {
  private static final Set<String> NAMES = Set.of("std", "std.compat");

  private StandardModules() {}

  static Optional<Provided> find(BuildContext context, CompileRequest importer, String name) {
    if (!NAMES.contains(name)) {
      return Optional.empty();
    }
    Path manifest = manifest(context, importer, name);
    return Manifest.read(manifest).stream()
        .filter(entry -> entry.logicalName().equals(name))
        .findFirst()
        .map(entry -> new Provided(entry, manifest, null));
  }

  private static Path manifest(BuildContext context, CompileRequest importer, String name) {
    List<String> command = new ArrayList<>(context.toolchain().compilerArguments(importer));
    boolean libcxx =
        command.contains("-stdlib=libc++") || context.variant().arch().os() == Os.MACOS;
    String file = libcxx ? "libc++.modules.json" : "libstdc++.modules.json";
    command.add("-print-file-name=" + file);
    Supplier<String> ask =
        () -> {
          Path base = context.spec().baseDirectory();
          String answer =
              Subprocess.run(command, base, Map.of(), Duration.ofMinutes(1))
                  .output()
                  .lines()
                  .map(String::strip)
                  .filter(line -> line.endsWith(file) && !line.contains("-print-file-name"))
                  .findFirst()
                  .orElse(file);
          if (!Observed.isRegularFile(base.resolve(answer))) {
            throw new LinkstageException(
                context.show(importer.source())
                    + " imports "
                    + name
                    + ", but "
                    + command.get(0)
                    + " has no "
                    + file
                    + ". "
                    + (libcxx
                        ? "Install libc++ 18 or later, with its module sources (on Debian, libc++-19-dev)."
                        : "Use g++ 15 or later, or build the grade libcxx with clang: -Dlinkstage.grades=libcxx -Dlinkstage.cxx=clang++-19."));
          }
          return base.resolve(answer).toString();
        };
    // The answer is remembered, so that a build with nothing to do starts no process.
    String key =
        "standard-modules-1 "
            + Sha256.of(context.toolchain().compile(importer).identity() + command);
    Path remembered =
        Path.of(
            context
                .engine()
                .memo(
                    context.spec().baseDirectory().resolve(command.get(0)),
                    key,
                    driver -> ask.get()));
    return Observed.isRegularFile(remembered) ? remembered : Path.of(ask.get());
  }
}
