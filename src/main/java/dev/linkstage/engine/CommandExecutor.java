package dev.linkstage.engine;

import dev.linkstage.model.Command;
import dev.linkstage.support.ArgumentEncoding;
import dev.linkstage.support.CapturedOutput;
import dev.linkstage.support.ChildProcess;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.WindowsCommandLine;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs an action's command line and reports its output or failure. Thread-safe. */
final class CommandExecutor {
  /** Windows ends a program with this code, and prints nothing. */
  private static final int DLL_NOT_FOUND = 0xC0000135;

  private final ProcessStarter starter;
  private final Path scratch;
  private final Path workingDirectory;
  private final EngineOptions options;
  private final Progress progress;
  private int launches;

  CommandExecutor(
      ProcessStarter starter,
      Path stateDirectory,
      Path workingDirectory,
      EngineOptions options,
      Progress progress) {
    this.starter = starter;
    this.scratch = stateDirectory.resolve("running");
    this.workingDirectory = workingDirectory;
    this.options = options;
    this.progress = progress;
  }

  /** Returns the program's output if it succeeds. The output is logged whole, never interleaved. */
  Messages run(Action action, List<String> launcher, Command command, Command.Reads reads)
      throws InterruptedException {
    int number = nextNumber();
    CapturedOutput printed = CapturedOutput.first(Subprocess.MAX_OUTPUT);
    Path response = scratch.resolve(number + ".rsp");
    if (options.log().isDebug()) {
      progress.write(Log.Level.DEBUG, pasteable(action, launcher, command));
    }
    List<String> words = new ArrayList<>(launcher);
    boolean shortened = true;
    try {
      try {
        List<String> fitted = ResponseFileWriter.fit(command, response);
        shortened = !fitted.equals(command.arguments());
        if (shortened) {
          command.arguments().forEach(word -> ArgumentEncoding.checkDecoded(action.label(), word));
        }
        words.addAll(fitted);
        int exitCode =
            starter.run(
                new ProcessStarter.Launch(
                    words, command.environment(), workingDirectory, action.stdout(), printed));
        Messages messages = Messages.read(printed, command, reads, action.inputs());
        if (exitCode != 0) {
          if (action.isOptional()) {
            return recordFailure(action, reads);
          }
          throw failure(action, exitCode, messages);
        }
        warn(action, messages.text());
        return messages;
      } finally {

        if (shortened) {
          discard(response);
        }
      }
    } catch (IOException e) {
      String program = launcher.isEmpty() ? command.arguments().get(0) : launcher.get(0);
      throw new LinkstageException(
          action.label()
              + " failed: cannot run "
              + program
              + ": "
              + Subprocess.whyNotStarted(e)
              + LongPaths.advice(action),
          e);
    }
  }

  /** Shows what a program printed in a run that succeeded. */
  void warn(Action action, String text) {
    if (!text.isEmpty()) {
      String shown = options.terminal() ? text : new Messages(text, List.of(), true).plain();
      progress.write(Log.Level.WARN, action.label() + ":\n" + shown);
    }
  }

  /** An optional action that fails leaves empty outputs, and reports that it read nothing. */
  private static Messages recordFailure(Action action, Command.Reads reads) {
    action.outputs().forEach(output -> FileTrees.write(output, ""));
    if (reads instanceof Command.Reads.Depfile depfile) {
      FileTrees.write(depfile.file(), "failed:\n");
    }
    return Messages.NONE;
  }

  /** A folder whose files the next build deletes, if it can. */
  Path scratch() {
    return scratch;
  }

  private synchronized int nextNumber() {
    if (launches == 0) {
      // A killed build leaves its response files behind.
      try {
        Files.createDirectories(scratch);
        try (DirectoryStream<Path> old = Files.newDirectoryStream(scratch)) {
          old.forEach(CommandExecutor::discard);
        }
      } catch (IOException e) {
        throw LinkstageException.io("create", scratch, e);
      }
    }
    return ++launches;
  }

  private static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      // On Windows a launcher's server may hold the file open. A later build deletes it.
    }
  }

  private LinkstageException failure(Action action, int exitCode, Messages messages) {
    if (exitCode == ProcessStarter.PRINTED_TOO_MUCH) {
      return LinkstageException.of(
          "%s was ended, because it printed more than the limit of %s GiB. Check it for an endless loop, or let it write a file itself.",
          action.label(), ChildProcess.MAX_PRINTED >> 30);
    }
    String plain = messages.plain();
    String shown = action.onFailure().apply(plain);
    if (options.terminal() && !plain.isEmpty()) {
      shown = shown.replace(plain, messages.text());
    }
    String signal =
        !Host.WINDOWS && exitCode > 128 && exitCode < 160
            ? " (signal " + (exitCode - 128) + ")"
            : exitCode == DLL_NOT_FOUND
                ? " (a DLL that it needs is neither beside it nor on PATH)"
                : "";
    return LinkstageException.of(
        "%s failed with exit code %s%s%s",
        action.label(),
        exitCode,
        signal,
        (shown.isBlank()
                ? ", and printed nothing. Run Maven with -X to see the command."
                : ":\n" + shown)
            + LongPaths.advice(action));
  }

  /** The command as one would type it into cmd.exe. */
  private String pasteableOnWindows(Action action, List<String> launcher, Command command) {
    StringBuilder line = new StringBuilder("cd /d \"" + workingDirectory + "\" &&");
    command
        .environment()
        .forEach((name, value) -> line.append(" set \"" + name + "=" + value + "\" &&"));
    Stream.concat(launcher.stream(), command.arguments().stream())
        .forEach(word -> line.append(' ').append(WindowsCommandLine.quoteIfNeeded(word)));
    return line + (action.stdout() == null ? "" : " > \"" + action.stdout() + "\"");
  }

  private String pasteable(Action action, List<String> launcher, Command command) {
    if (Host.WINDOWS) {
      return pasteableOnWindows(action, launcher, command);
    }
    List<String> words = new ArrayList<>();
    if (!command.environment().isEmpty()) {
      words.add("env");
      command.environment().forEach((name, value) -> words.add(name + "=" + value));
    }
    words.addAll(launcher);
    words.addAll(command.arguments());
    Path stdout = action.stdout();
    return Subprocess.pasteable(List.of("cd", workingDirectory.toString()))
        + " && "
        + Subprocess.pasteable(words)
        + (stdout == null ? "" : " > " + Subprocess.pasteable(List.of(stdout.toString())));
  }
}
