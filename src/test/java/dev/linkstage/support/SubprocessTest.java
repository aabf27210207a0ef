package dev.linkstage.support;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class SubprocessTest {
  private static final String INSTALL = ". Check that it is installed and executable.";
  private static final String SHORTEN = ". Give it fewer or shorter arguments.";

  @Test
  public void aMissingProgramIsNamedWithoutTheErrorsNumber() {
    assertError(
        () ->
            Subprocess.run(
                List.of("no-such-program"), Path.of("."), Map.of(), Duration.ofMinutes(1)),
        "Cannot run no-such-program: No such file or directory" + INSTALL);
  }

  @Test
  public void eachJavasWordingGivesTheSameAdvice() {
    Map.of(
            "error=2, No such file or directory", "No such file or directory" + INSTALL,
            "Exec failed, error: 2 (No such file or directory) ",
                "No such file or directory" + INSTALL,
            "error=7, Argument list too long", "Argument list too long" + SHORTEN,
            "Exec failed, error: 7 (Argument list too long) ", "Argument list too long" + SHORTEN,
            "CreateProcess error=206, The filename or extension is too long",
                "The filename or extension is too long" + SHORTEN,
            "invalid null character in command", "invalid null character in command" + INSTALL)
        .forEach(
            (said, shown) ->
                assertEquals(
                    shown,
                    Subprocess.whyNotStarted(
                        new IOException("Cannot run program", new IOException(said)))));
  }
}
