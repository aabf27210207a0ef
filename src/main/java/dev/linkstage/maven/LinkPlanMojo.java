package dev.linkstage.maven;

import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.report.LinkPlanReport;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/**
 * Prints how each dependency is linked, directly or by bubbling up, and why. As part of a build, it
 * sums up a plan of more than eight links in one line. The whole plan is written to {@code
 * target/link-plan.json}.
 */
@Mojo(
    name = "link-plan",
    defaultPhase = LifecyclePhase.INSTALL,
    configurator = PomFirstConfigurator.HINT,
    threadSafe = true)
public final class LinkPlanMojo extends ModuleMojo {
  @Override
  protected void run(ModuleSession module) {
    if (module.binds("jni") && !module.isBuilt()) {
      log()
          .info(
              "A JNI library is planned after its Java classes. Run 'mvn compile linkstage:link-plan'.");
    } else {
      plan(module, execution().getSource() == MojoExecution.Source.CLI);
    }
  }

  /** Writes the link plan, once per Maven run. */
  static void plan(ModuleSession module, boolean whole) {
    module.once(
        whole ? "whole link-plan" : "link-plan",
        () ->
            LinkPlanReport.write(
                module.spec(),
                module.built(),
                variant -> module.dependencies().features(variant),
                whole,
                module.log()));
  }
}
