package dev.linkstage.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Maven 4's {@code mvnsh}, which runs every build in one JVM. It needs a terminal, so {@code
 * script} gives it one.
 */
public final class MavenShell implements BuildRunner, AutoCloseable {
  /** The shell turns on the terminal's bracketed paste whenever it waits for a line. */
  private static final String PROMPT = "\u001b[?2004h";

  private final Process process;

  /** Starts the shell in {@code userHome}, since it reads only that folder's settings. */
  public MavenShell(Maven maven, Path userHome, Map<String, String> environment)
      throws IOException {
    List<String> command = maven.command();
    FileTrees.write(
        userHome.resolve(".m2/settings.xml"),
        Text.read(Path.of(command.get(command.indexOf("-s") + 1)))
            .replace(
                "<settings>",
                "<settings><localRepository>" + maven.repository() + "</localRepository>"));
    ProcessBuilder builder =
        new ProcessBuilder(Tools.require("script").toString(), "-qefc", "\"$MVNSH\"", "/dev/null")
            .directory(userHome.toFile())
            .redirectErrorStream(true);
    builder.environment().putAll(Maven.environment());
    builder.environment().putAll(environment);
    builder.environment().merge("MAVEN_OPTS", " -Duser.home=" + userHome, String::concat);
    builder.environment().put("MVNSH", maven.home().resolve("bin/mvnsh").toString());
    builder.environment().put("TERM", "xterm");
    // Where it sees these, Maven 4 is not interactive.
    builder.environment().keySet().removeAll(List.of("CI", "GITHUB_ACTIONS"));
    process = builder.start();
    readToPrompt();
  }

  @Override
  public Output run(Path directory, Map<String, String> environment, String... arguments) {
    String line = "mvn " + String.join(" ", arguments);
    type("cd " + directory);
    String log = type(line).replaceAll("\u001b\\[[0-9;?]*[a-zA-Z]", "").replace("\r\n", "\n");
    return new Output(line, log.contains("BUILD SUCCESS") ? 0 : 1, log);
  }

  private String type(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
      return readToPrompt();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String readToPrompt() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    byte[] buffer = new byte[8192];
    while (!text.toString(UTF_8).contains(PROMPT)) {
      int count = process.getInputStream().read(buffer);
      if (count < 0) {
        throw new AssertionError("mvnsh has ended:\n" + text.toString(UTF_8));
      }
      text.write(buffer, 0, count);
    }
    return text.toString(UTF_8);
  }

  @Override
  public void close() {
    Subprocess.kill(process);
  }
}
