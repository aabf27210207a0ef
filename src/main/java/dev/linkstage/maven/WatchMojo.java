package dev.linkstage.maven;

import dev.linkstage.execute.CompileDatabase;
import dev.linkstage.maven.loop.Rounds;
import dev.linkstage.model.Language;
import dev.linkstage.support.FileTrees;
import dev.linkstage.watch.FolderWatcher;
import dev.linkstage.watch.Poms;
import dev.linkstage.watch.SourceFolders;
import dev.linkstage.watch.TestData;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.project.MavenProject;

/**
 * Builds and tests the reactor, and then again after each save, until Ctrl-C. Only the tests that a
 * change may concern run again.
 */
@Mojo(name = "watch", aggregator = true, threadSafe = true)
public final class WatchMojo extends ReactorMojo {
  /** How long after a round the modules that it left out are checked. */
  private static final Duration IDLE = Duration.ofMillis(500);

  static AtomicBoolean isRunning(MavenSession session) {
    return ReactorData.get(session, "linkstage.watch", AtomicBoolean.class, AtomicBoolean::new);
  }

  /** The data files of one module's tests. */
  @SuppressWarnings("unchecked") // Only the JDK's types pass between modules.
  static TestData testData(MavenSession session) {
    Set<Path> folders = buildFolders(session);
    return new TestData(
        folder -> folders.stream().anyMatch(folder::startsWith),
        ReactorData.get(session, "linkstage.writtenByTests", Map.class, ConcurrentHashMap::new));
  }

  /** The folders that builds write: those of the modules, and the local repository. */
  private static Set<Path> buildFolders(MavenSession session) {
    Path repository =
        session.getRepositorySession().getLocalRepository().getBasedir().toPath().toAbsolutePath();
    return Stream.concat(
            session.getAllProjects().stream().map(WatchMojo::buildFolder), Stream.of(repository))
        .collect(Collectors.toSet());
  }

  @Override
  protected void run() {
    List<MavenProject> projects = session().getProjects();
    Set<Path> buildFolders = buildFolders(session());
    Poms poms =
        new Poms(
            projects.stream()
                .flatMap(
                    project ->
                        Stream.iterate(
                            project,
                            each -> each != null && each.getFile() != null,
                            MavenProject::getParent))
                .map(project -> project.getFile().toPath())
                .toList());
    Map<String, SourceFolders> sources =
        projects.stream()
            .collect(
                Collectors.toMap(
                    MavenProject::getId,
                    project ->
                        new SourceFolders(buildFolder(project).resolve(CompileDatabase.FILE))));
    isRunning(session()).set(true);
    Rounds rounds = new Rounds(lifecycle(), getLog());
    try (FolderWatcher watcher = new FolderWatcher(buildFolders::contains)) {
      projects.stream()
          .map(project -> project.getBasedir().toPath())
          .sorted()
          .forEach(watcher::add);
      Consumer<Supplier<Optional<String>>> reported =
          round -> {
            long start = System.nanoTime();
            Optional<String> outcome = round.get();
            sources.values().stream()
                .flatMap(folders -> folders.ifChanged().stream())
                .filter(
                    folder ->
                        folder.getNameCount() > 1
                            && !folder.startsWith("/usr")
                            && buildFolders.stream().noneMatch(folder::startsWith))
                .forEach(watcher::add);
            outcome.ifPresent(text -> report(text, poms, System.nanoTime() - start));
          };
      reported.accept(() -> rounds.run(project -> true, true));
      while (true) {
        for (Duration wait = IDLE;
            rounds.hasUnchecked() && !watcher.isPending(wait);
            wait = Duration.ZERO) {
          reported.accept(rounds::checkNext);
        }
        if (!watcher.isPending(rounds.pause())) {
          rounds.uncheckAll();
          continue;
        }
        FolderWatcher.Changes changes = watcher.await();
        List<Path> paths =
            Stream.concat(changes.files().stream(), changes.folders().stream()).toList();
        boolean announced =
            !changes.folders().isEmpty()
                || paths.stream()
                    .anyMatch(file -> poms.contains(file) || Language.isCode(FileTrees.name(file)));
        reported.accept(
            () ->
                rounds.run(
                    project ->
                        paths.stream()
                            .anyMatch(
                                path ->
                                    concerns(project, path)
                                        || Objects.requireNonNull(sources.get(project.getId()))
                                            .holds(path)),
                    announced));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A jar module is rebuilt in full, so a file that its tests write must not count. */
  private static boolean concerns(MavenProject project, Path path) {
    Path base = project.getBasedir().toPath();
    return base.startsWith(path)
        || path.startsWith(project.getPackaging().equals("native") ? base : base.resolve("src"));
  }

  private void report(String outcome, Poms poms, long nanos) {
    try {
      new ReactorCompileCommands().afterSessionEnd(session());
    } catch (MavenExecutionException e) {
      log().warn(String.valueOf(e.getMessage()));
    }
    for (Path pom : poms.changed()) {
      log()
          .warn(
              FileTrees.show(workingDirectory(session()), pom)
                  + " has changed, and Maven reads a pom only once. Stop with Ctrl-C and start again to use it.");
    }
    String line =
        String.format(Locale.ROOT, "%s (%.2f s). %s", outcome, nanos / 1e9, TestData.PROMPT);
    if (getLog().isInfoEnabled()) {
      log().info(line);
    } else {
      System.out.println(line);
    }
  }

  private static Path buildFolder(MavenProject project) {
    return Path.of(project.getBuild().getDirectory()).toAbsolutePath().normalize();
  }
}
