package dev.linkstage.external.tool;

import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.SharedCache;
import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Lists every path that a project's steps use. No build tool reports what its scripts and probes
 * read, so the kernel is asked, through the small program in {@code trace.c}.
 */
public final class ReadTrace {
  public enum Kind {
    /** The file was read or executed. */
    READ,
    /** Only the path's existence or type was asked for. */
    PROBED,
    LISTED,
    NETWORK
  }

  /** {@code existed} is from the first time that a step used the path. */
  public record Access(Kind kind, boolean existed, String path) {}

  private static final String END = ".-\0";

  private final Path tracer;
  private final Path folder;
  private final AtomicInteger steps = new AtomicInteger();

  ReadTrace(Path tracer, Path folder) {
    this.tracer = tracer;
    this.folder = folder;
    FileTrees.delete(folder);
    FileTrees.ensureFolder(folder);
  }

  /** Empty if this machine cannot build the tracer. */
  public static Optional<ReadTrace> start(SharedCache cache, WorkFolder work, Log log) {
    if (Host.CURRENT != Host.LINUX) {
      return Optional.empty();
    }
    // The cache may be shared by machines that have other processors and C libraries.
    String name = "tracer-" + RecordCodec.digest(System.getProperty("os.arch"));
    Path entry = cache.use(Bucket.TOOL_PROBES, name);
    Path tracer = entry.resolve("trace");
    try {
      cache.locked(
          name,
          Log.NONE,
          () ->
              new Memo("build of the tracer", entry.resolve("record"), Log.NONE)
                  .run(inputs -> inputs.wrote(compile(inputs, tracer))));
      return Inputs.MACHINE.run(List.of(tracer.toString()), entry, Map.of()).exitCode() == 125
          ? Optional.of(new ReadTrace(tracer, work.real().resolve("reads")))
          : Optional.empty();
    } catch (LinkstageException e) {
      log.debug(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private static Path compile(Inputs inputs, Path tracer) {
    Path compiler =
        Stream.of("cc", "gcc", "clang")
            .flatMap(name -> Inputs.MACHINE.which(name).stream())
            .findFirst()
            .orElseThrow(() -> new LinkstageException("There is no cc to build the tracer with."));
    Path source = tracer.resolveSibling("trace.c");
    Path fresh = tracer.resolveSibling("trace.new");
    FileTrees.write(source, Text.resource(ReadTrace.class, "trace.c"));
    Subprocess.Result result =
        inputs.run(
            List.of(compiler.toString(), "-O1", "-o", fresh.toString(), source.toString()),
            FileTrees.parent(tracer),
            Map.of());
    if (!result.succeeded()) {
      throw new LinkstageException("The tracer cannot be built: " + result.output());
    }
    FileTrees.copy(fresh, tracer);
    FileTrees.delete(fresh);
    return tracer;
  }

  /** The command as it must be started. */
  List<String> around(List<String> command) {
    List<String> words = new ArrayList<>();
    words.add(tracer.toString());
    words.add(folder.resolve(Integer.toString(steps.incrementAndGet())).toString());
    words.addAll(command);
    return words;
  }

  /** What all steps used; empty if one of them could not be followed to its end. */
  public Optional<Set<Access>> accesses() {
    Set<Access> all = new LinkedHashSet<>();
    for (int step = 1; step <= steps.get(); step++) {
      try {
        byte[] list = Files.readAllBytes(folder.resolve(Integer.toString(step)));
        if (!parse(new String(list, StandardCharsets.UTF_8), all)) {
          return Optional.empty();
        }
      } catch (IOException e) {
        return Optional.empty();
      }
    }
    return Optional.of(all);
  }

  /** Returns whether the list is whole. A name that is not UTF-8 cannot be checked again. */
  static boolean parse(String list, Set<Access> into) {
    if (!list.endsWith("\0" + END) || list.indexOf('\uFFFD') >= 0) {
      return false;
    }
    for (String record : list.substring(0, list.length() - END.length() - 1).split("\0", -1)) {
      int kind = record.length() < 2 ? -1 : "RSLN".indexOf(record.charAt(0));
      if (kind < 0) {
        return false;
      }
      into.add(new Access(Kind.values()[kind], record.charAt(1) == '+', record.substring(2)));
    }
    return true;
  }

  public void delete() {
    FileTrees.delete(folder);
  }
}
