package dev.linkstage.toolchain;

import dev.linkstage.model.Language;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Finds a wrapper among a command's programs. Nobody reports what a wrapper reads. */
public final class WrappedTools {
  private WrappedTools() {}

  /**
   * The first wrapper among the programs behind a command.
   *
   * @param launcher the words before the compiler
   * @param program the command's own, such as the driver or the archiver
   */
  public static Optional<Path> find(
      Toolchain toolchain, Language language, List<String> launcher, Path program) {
    if (!launcher.isEmpty() && !CompilerLauncher.isLauncher(Path.of(launcher.get(0)))) {
      return Optional.of(Path.of(launcher.get(0)));
    }
    VariantTools tools = ((ComposedToolchain) toolchain).tools();
    Driver driver = tools.driver(language);
    return driver
        .wrapper()
        .or(
            () ->
                Optional.of(program)
                    .filter(
                        other ->
                            !other.equals(driver.program())
                                && Wrappers.isScript(tools.inputs(), other)));
  }
}
