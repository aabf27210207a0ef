package dev.linkstage.maven;

import dev.linkstage.maven.ahead.Turn;
import dev.linkstage.maven.ahead.WorkAhead;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.io.File;
import java.nio.file.Files;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.jspecify.annotations.Nullable;

/** Builds the library and the programs, in every grade and architecture. */
@Mojo(
    name = "compile",
    defaultPhase = LifecyclePhase.COMPILE,
    configurator = PomFirstConfigurator.HINT,
    threadSafe = true)
public final class CompileMojo extends BuildParameters {
  @Override
  protected void run(ModuleSession module) {
    filterLog(UnaryOperator.identity());
    WorkAhead.compile(
        session(),
        project(),
        new EarlyCompile(this),
        log(),
        (turn, filter) -> {
          filterLog(filter);
          compile(module, turn.orElse(null));
        });
  }

  private void compile(ModuleSession module, @Nullable Turn turn) {
    module.restart();
    module.shareRequest();
    String only = module.only();
    if (only == null) {
      module.compile(turn);
      if (module.project().getPackaging().equals("native")
          && Files.isDirectory(module.spec().baseDirectory().resolve("src/main/java"))) {
        log()
            .warn(
                "A native module does not compile src/main/java. For Java with native code, use the packaging jar and the goal jni.");
      }
      // Before the package phase, a Java sibling gets this folder in place of the jar.
      new File(module.project().getBuild().getOutputDirectory()).mkdirs();
      return;
    }
    AtomicBoolean found = ReactorData.onlyWasFound(session());
    if (found.get()) {
      return;
    }
    boolean foundHere = module.moduleBuild().compileOnly(only);
    if (ReactorData.missedEverywhere(
        session(),
        "only",
        foundHere,
        project ->
            project.getPackaging().equals("native")
                || Siblings.binds(project, Set.of("compile")))) {
      throw LinkstageException.of(
          "only: no source, tool, program or test is called %s.%s",
          Text.quote(only),
          Nearest.suggestion(
              only,
              module.moduleBuild().onlyChoices(),
              " Give a source's path in its module, or a name."));
    }
    found.compareAndSet(false, foundHere);
    // The target may be in a downstream module, which needs this module fully built.
    if (!found.get()
        && !session()
            .getProjectDependencyGraph()
            .getDownstreamProjects(module.project(), false)
            .isEmpty()) {
      module.compile();
    }
  }
}
