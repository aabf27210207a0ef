package dev.linkstage.maven;

import dev.linkstage.maven.config.PomFirstConfigurator;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;

/** Builds the test programs. */
@Mojo(
    name = "test-compile",
    defaultPhase = LifecyclePhase.TEST_COMPILE,
    configurator = PomFirstConfigurator.HINT,
    threadSafe = true)
public final class TestCompileMojo extends ModuleMojo {
  /** Neither builds nor runs the tests. Example: {@code -Dmaven.test.skip}. */
  @Parameter(property = "maven.test.skip", defaultValue = "false")
  private boolean skipTestCompile;

  boolean buildsTests() {
    return !skipTestCompile && !isSkipped();
  }

  @Override
  protected void run(ModuleSession module) {
    if (skipTestCompile) {
      log().info("Tests are not built");
    } else {
      module.tests();
    }
  }
}
