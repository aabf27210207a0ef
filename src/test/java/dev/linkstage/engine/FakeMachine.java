package dev.linkstage.engine;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.linkstage.model.Command;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.ResultCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * A disk in memory whose clock moves only when told to, and the programs that run on it.
 *
 * <p>{@code cc OUTPUT SOURCE FOLDER...} copies a source's lines. It drops those that start with
 * {@code //}, fails on {@code error}, and replaces {@code include NAME} by that file, from beside
 * the one that asks or else from the first folder that has it. {@code cat OUTPUT INPUT...} joins.
 * {@code ccache} before either changes nothing.
 */
final class FakeMachine implements Disk, ProcessStarter {
  /** Something that happens while a program runs. */
  interface Event {
    void happen(ProcessStarter.Launch launch) throws InterruptedException;
  }

  private record Times(long modified, long changed) {}

  final Path root = Jimfs.newFileSystem(Configuration.unix()).getPath("/a project");
  final List<String> logged = new CopyOnWriteArrayList<>();
  volatile Event beforeReading = launch -> {};
  volatile Event beforeWriting = launch -> {};
  JobLimit jobs = JobLimit.of(1);
  boolean keepGoing;
  ResultCache results;
  private final Map<Path, Times> times = new ConcurrentHashMap<>();
  private final AtomicLong clock = new AtomicLong(1);

  Path path(String name) {
    return root.resolve(name);
  }

  List<Path> paths(String... names) {
    return Stream.of(names).map(this::path).toList();
  }

  /** Never a round number, which would be taken for a time that was cut short. */
  void tick() {
    clock.addAndGet(2);
  }

  FakeMachine write(String name, String text) {
    write(path(name), text, now());
    return this;
  }

  /** Writes, and puts the old date back. */
  void writeKeepingDate(String name, String text) {
    write(path(name), text, times.getOrDefault(path(name), new Times(1, 1)).modified());
  }

  private synchronized void write(Path file, String text, long modified) {
    try {
      Files.createDirectories(file.getParent());
      Files.writeString(file, text);
      times.put(file, new Times(modified, now()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized void delete(String name) {
    FileTrees.delete(path(name));
    times.put(path(name).getParent(), new Times(now(), now()));
  }

  String read(String name) {
    return Text.read(path(name));
  }

  boolean exists(String name) {
    return Files.exists(path(name));
  }

  Engine open() {
    Log log = (level, message) -> logged.add(message);
    return Engine.open(
            path("target/state"),
            root,
            new EngineOptions(jobs, true, keepGoing, false, log),
            this,
            this)
        .sharing(results, root);
  }

  /** Builds, and returns "label: reason" for each action that ran, in order. */
  List<String> build(Graph graph, String... targets) {
    logged.clear();
    try (Engine engine = open()) {
      engine.run(graph, paths(targets));
    }
    return ran();
  }

  List<String> ran() {
    return logged.stream()
        .filter(line -> line.startsWith("run "))
        .map(line -> line.substring(4))
        .toList();
  }

  /** The same, without the reasons. */
  List<String> labels(Graph graph, String... targets) {
    return build(graph, targets).stream()
        .map(line -> line.substring(0, line.indexOf(": ")))
        .toList();
  }

  Action cc(String output, String source, String... folders) {
    List<String> words =
        Stream.concat(Stream.of("cc", output, source), Stream.of(folders)).toList();
    Command command =
        new Command(
            words,
            Map.of(),
            "",
            Command.ResponseFile.NONE,
            new Command.Reads.Depfile(path(output + ".d")));
    return Action.command(output, command)
        .inputs(paths(source))
        .outputs(paths(output))
        .reusable(() -> Reuse.ANYWHERE)
        .searchPath(paths(folders));
  }

  Action cat(String output, String... inputs) {
    List<String> words = Stream.concat(Stream.of("cat", output), Stream.of(inputs)).toList();
    return Action.command(output, Command.of(words))
        .inputs(paths(inputs))
        .outputs(paths(output))
        .reusable(() -> Reuse.ANYWHERE);
  }

  static Graph graph(Action... actions) {
    Graph graph = new Graph();
    Stream.of(actions).forEach(graph.part("main", "")::add);
    return graph;
  }

  /** This clock is too coarse to wait for. */
  @Override
  public void awaitTick() {}

  @Override
  public long now() {
    return clock.get();
  }

  @Override
  public synchronized FileStamp stat(Path file) {
    try {
      Times known = times.getOrDefault(file, new Times(-1, -1));
      if (Files.isDirectory(file)) {
        // The engine makes and deletes files behind this clock, so the entries stand in for a time.
        try (Stream<Path> entries = Files.list(file)) {
          return new FileStamp(
              FileStamp.Type.FOLDER,
              entries.map(Path::toString).toList().hashCode(),
              known.modified(),
              known.changed(),
              0);
        }
      }
      return new FileStamp(
          FileStamp.Type.FILE, Files.size(file), known.modified(), known.changed(), 0);
    } catch (IOException e) {
      return null;
    }
  }

  @Override
  public int run(ProcessStarter.Launch launch) throws IOException, InterruptedException {
    List<String> words = launch.words().stream().dropWhile("ccache"::equals).toList();
    String output = words.get(1);
    StringBuilder text = new StringBuilder();
    StringBuilder rule = new StringBuilder("out:");

    write(output, "half");
    beforeReading.happen(launch);
    try {
      if (words.get(0).equals("cc")) {
        compile(path(words.get(2)), words.subList(3, words.size()), text, rule);
      } else {
        words.subList(2, words.size()).forEach(input -> text.append(read(input)));
      }
    } catch (LinkstageException e) {
      byte[] message = e.getMessage().getBytes(StandardCharsets.UTF_8);
      launch.messages().add(message, message.length);
      return 1;
    }
    beforeWriting.happen(launch);
    write(output, text.toString());
    if (words.get(0).equals("cc")) {
      write(output + ".d", rule.toString());
    }
    return 0;
  }

  private synchronized void compile(
      Path file, List<String> folders, StringBuilder text, StringBuilder rule) {
    rule.append(' ').append(file.toString().replace(" ", "\\ "));
    for (String line : Text.read(file).lines().toList()) {
      if (line.equals("error")) {
        throw new LinkstageException("error in " + root.relativize(file));
      } else if (line.startsWith("include ")) {
        String name = line.substring("include ".length());
        compile(
            Stream.concat(
                    Stream.of(file.getParent()),
                    Stream.concat(folders.stream(), Stream.of("/system")).map(this::path))
                .map(folder -> folder.resolve(name))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new LinkstageException("no " + name)),
            folders,
            text,
            rule);
      } else if (!line.startsWith("//")) {
        text.append(line).append('\n');
      }
    }
  }
}
