package dev.linkstage.engine;

import dev.linkstage.model.Command;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.OpenFiles;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs one action and records what it read and wrote. Safe for use by many threads. */
final class Execution {
  static final String TOO_MANY_FILES =
      "it does not report what it reads, and its folders hold too many files to follow";

  private final FileStates files;
  private final BuildLog log;
  private final Surveyor surveyor;
  private final CommandExecutor executor;
  private final @Nullable ActionCache cache;
  private final ReportedFiles reportedFiles;
  private final Path workingDirectory;

  Execution(
      FileStates files,
      BuildLog log,
      Surveyor surveyor,
      CommandExecutor executor,
      @Nullable ActionCache cache,
      Path workingDirectory) {
    this.files = files;
    this.log = log;
    this.surveyor = surveyor;
    this.executor = executor;
    this.cache = cache;
    this.reportedFiles = new ReportedFiles(files, workingDirectory);
    this.workingDirectory = workingDirectory;
  }

  /** Runs the action, and deletes its outputs if it fails. */
  void run(Action action) throws InterruptedException {
    boolean succeeded = false;
    try {
      new Attempt(action).run();
      succeeded = true;
    } finally {
      for (Path output : action.outputs()) {
        if (!succeeded) {
          deleteQuietly(output);
        }
        files.expire(succeeded ? FileTrees.parent(output) : output);
      }
    }
  }

  private final class Attempt {
    private final Action action;
    private final List<String> reported = new ArrayList<>();
    private final Map<TrackedFile, String> hashesBefore = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private String doubt = "";

    Attempt(Action action) {
      this.action = action;
    }

    void run() throws InterruptedException {
      List<FileVersion> inputs = new ArrayList<>();
      List<FileState> before = new ArrayList<>();
      for (Path input : action.inputs()) {
        FileState seen = files.fresh(files.track(input));
        if (seen.version().isAbsent()) {
          throw LinkstageException.of(
              "%s needs %s, which does not exist, and nothing builds it. Check the path, or restore the file.",
              action.label(), files.show(input));
        }
        before.add(seen);
        inputs.add(files.through(seen, action.view(input)));
      }
      rememberLastReads();
      Survey survey = surveyor.ofInputFolders(action);
      action.outputs().forEach(Execution.this::prepareOutput);
      // Persist the outputs' owners first, so that a killed build leaves no untracked output.
      log.flush();
      String key = cache == null ? null : cache.key(action, before);
      if (cache != null && key != null && restore(cache, key, inputs)) {
        return;
      }
      FileStates.Moment start = files.now();
      long started = System.nanoTime();
      List<FileVersion> discovered = perform(start);
      long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started);
      List<FileVersion> outputs = outputs();
      for (FileState seen : before) {
        if (files.fresh(seen.version().file).since() != seen.since()) {
          markChangedDuringRun(seen.version());
        }
      }
      if (action.searches()) {
        survey = surveyor.afterRun(action, discovered, reported);
        requireOlder(survey.found(), start);
      }
      if (!survey.complete()) {
        doubt = TOO_MANY_FILES;
      }
      if (!outputs.isEmpty()) {
        Signature signature = action.signature(workingDirectory);
        Result result = new Result(signature, millis, doubt, outputs, inputs, discovered, survey);
        log.result(outputs.get(0).file, result);
        log.flush();
        if (cache != null && key != null) {
          cache.store(action, key, result, reported, warnings, start);
        }
      }
    }

    /** Takes the result from the shared cache, and records it as that of a run. */
    private boolean restore(ActionCache from, String key, List<FileVersion> inputs) {
      ActionCache.Hit hit =
          from.restore(action, key, this::replay, Execution.this::prepareOutput).orElse(null);
      if (hit == null) {
        return false;
      }
      ((Action.Body.Program) action.body()).command().supportFiles().forEach(FileTrees::write);
      hit.warnings().forEach(text -> executor.warn(action, text));
      List<FileVersion> outputs = outputs();
      log.result(
          outputs.get(0).file,
          new Result(
              action.signature(workingDirectory),
              hit.millis(),
              "",
              outputs,
              inputs,
              hit.reads().discovered(),
              hit.reads().survey()));
      log.flush();
      return true;
    }

    private ActionCache.Reads replay(List<String> names) {
      List<FileVersion> discovered = new ArrayList<>();
      for (FileState seen : reportedFiles.look(names, action)) {
        if (!wasTemporary(seen.version())) {
          discovered.add(seen.version());
        }
      }
      return new ActionCache.Reads(
          discovered,
          action.searches() ? surveyor.afterRun(action, discovered, names) : Survey.NONE);
    }

    private boolean wasTemporary(FileVersion reportedFile) {
      return reportedFile.isAbsent() && action.searches() && isTemporary(reportedFile.file.path);
    }

    /**
     * A file server's clock may differ from that of the build folder. For the files that the last
     * run read, comparing hashes shows a change during this run without a clock.
     */
    private void rememberLastReads() {
      Result last = action.outputs().isEmpty() ? null : files.track(action.outputs().get(0)).result;
      for (FileVersion read : last == null ? List.<FileVersion>of() : last.discovered()) {
        FileState seen = surveyor.isBuilt(read.file.path) ? null : files.readable(read.file.path);
        if (seen != null) {
          hashesBefore.put(read.file, seen.version().hash);
        }
      }
    }

    /** The program may have looked for a file just before it appeared. */
    private void requireOlder(List<FileVersion> found, FileStates.Moment start) {
      for (FileVersion version : found) {
        Path path = version.file.path;
        boolean own =
            surveyor.isBuilt(path) && (action.outputs().contains(path) || files.isFolder(path));
        if (!own && !files.steadySince(version.file, start)) {
          markChangedDuringRun(version);
        }
      }
    }

    /** Runs the action and returns the undeclared files that the program reported reading. */
    private List<FileVersion> perform(FileStates.Moment start) throws InterruptedException {
      if (action.body() instanceof Action.Body.Task task) {
        task.work().run();
        return List.of();
      }
      Command command = ((Action.Body.Program) action.body()).command();
      command.supportFiles().forEach(FileTrees::write);
      launch(action.launcher(), command, command.reads());
      List<FileVersion> discovered = discovered(start);
      Command listing =
          action.searches()
              ? action
                  .lookups()
                  .listEmbedded(surveyor.read(action, discovered), surveyor)
                  .orElse(null)
              : null;
      if (listing == null) {
        return discovered;
      }
      if (!command.environment().entrySet().containsAll(listing.environment().entrySet())) {
        // The object may have come from a cache.
        action.outputs().forEach(Execution.this::prepareOutput);
        launch(List.of(), command.plusEnvironment(listing.environment()), command.reads());
      }
      launch(List.of(), listing, listing.reads());
      return discovered(start);
    }

    private void launch(List<String> launcher, Command command, Command.Reads reads)
        throws InterruptedException {
      if (reads instanceof Command.Reads.Computed computed) {
        launch(launcher, command, computed.told());
        computed.more().get().forEach(file -> reported.add(file.toString()));
      } else if (reads instanceof Command.Reads.Depfile depfile) {
        prepareOutput(depfile.file());
        try {
          warnings.add(executor.run(action, launcher, command, reads).text());
          reported.addAll(prerequisites(depfile.file()));
        } finally {
          if (!action.outputs().contains(depfile.file())) {
            deleteQuietly(depfile.file());
          }
        }
      } else {
        Messages messages = executor.run(action, launcher, command, reads);
        warnings.add(messages.text());
        if (!messages.whole() && reads instanceof Command.Reads.Printed) {
          doubt = "it printed too much to tell which files it read";
        }
        for (String name : messages.reported()) {
          // Microsoft's compiler prints in the console's code page, so a name may arrive garbled.
          if (!exists(name)) {
            doubt =
                "it read "
                    + Text.quote(name)
                    + ", which cannot be found. If that name is garbled, run 'chcp 65001' before Maven";
          }
        }
        reported.addAll(messages.reported());
      }
    }

    private boolean exists(String name) {
      try {
        return !files
            .fresh(files.track(workingDirectory.resolve(name).normalize()))
            .version()
            .isAbsent();
      } catch (InvalidPathException e) {
        return false;
      }
    }

    private List<String> prerequisites(Path depfile) {
      try {
        return Depfile.prerequisites(Text.read(depfile));
      } catch (LinkstageException e) {
        doubt = "it left no usable list of the files that it read in " + files.show(depfile);
        return List.of();
      }
    }

    private List<FileVersion> outputs() {
      List<FileVersion> outputs = new ArrayList<>();
      for (Path output : action.outputs()) {
        FileVersion version = files.fresh(files.track(output)).version();
        if (version.isAbsent()) {
          throw LinkstageException.of(
              "%s succeeded but did not write %s. Check that its arguments and its declared outputs name the same files.",
              action.label(), files.show(output));
        }
        outputs.add(version);
      }
      return outputs;
    }

    private List<FileVersion> discovered(FileStates.Moment start) {
      List<FileVersion> discovered = new ArrayList<>();
      try {
        for (FileState seen :
            reported.isEmpty() ? List.<FileState>of() : reportedFiles.look(reported, action)) {
          FileVersion now = seen.version();
          if (wasTemporary(now)) {
            continue;
          }
          boolean steady =
              now.isAbsent() ? wasAbsent(now.file.path, start) : files.steadySince(seen, start);
          if (!steady || !hashesBefore.getOrDefault(now.file, now.hash).equals(now.hash)) {
            markChangedDuringRun(now);
          }
          discovered.add(now);
        }
      } catch (InvalidPathException e) {
        doubt = "it read " + Text.quote(e.getInput()) + ", which Java cannot name in this locale";
      }
      return discovered;
    }

    /**
     * Whether a reported file was missing all along. A generator may list a file that it looked for
     * in vain, and a compiler cache may return the list of an earlier compile.
     */
    private boolean wasAbsent(Path file, FileStates.Moment start) {
      Path folder = FileTrees.parent(file);
      while (!files.isFolder(folder) && folder.getParent() != null) {
        folder = FileTrees.parent(folder);
      }
      return !action.searches() || files.steadySince(files.track(folder), start);
    }

    /**
     * Whether a reported file that no longer exists was temporary. Linkers report the files that
     * link-time optimization creates and deletes; for a compiler, only the temp folder counts.
     */
    private boolean isTemporary(Path gone) {
      String folder =
          Objects.requireNonNullElse(System.getenv("TMPDIR"), System.getProperty("java.io.tmpdir"));
      return action.searchPath() == null
          || FileTrees.parent(gone).equals(gone.getFileSystem().getPath(folder));
    }

    private void markChangedDuringRun(FileVersion version) {
      doubt = files.show(version.file.path) + " changed while it last ran";
    }
  }

  /** Creates an output's folder, or deletes the old file, which may be hard-linked elsewhere. */
  private void prepareOutput(Path file) {
    try {
      if (Files.isDirectory(FileTrees.parent(file))) {
        OpenFiles.vacate(file, executor.scratch());
      } else {
        Files.createDirectories(FileTrees.parent(file));
      }
    } catch (IOException e) {
      throw LinkstageException.io("write", file, e);
    }
  }

  private static void deleteQuietly(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      // Harmless: the log has no result for this file, so no build will trust it.
    }
  }
}
