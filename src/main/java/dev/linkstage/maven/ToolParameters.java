package dev.linkstage.maven;

import dev.linkstage.engine.EngineOptions;
import dev.linkstage.engine.JobLimit;
import dev.linkstage.maven.ahead.WorkAhead;
import dev.linkstage.maven.config.NestedParameters;
import dev.linkstage.maven.config.Values;
import dev.linkstage.model.spec.ToolSpec;
import dev.linkstage.support.Host;
import java.util.concurrent.Semaphore;
import org.apache.maven.plugins.annotations.Parameter;
import org.codehaus.plexus.configuration.PlexusConfiguration;

/** The parameters that say which tools run, and how. */
public abstract class ToolParameters extends ReleaseParameters {
  private static final String JOBS = "linkstage.jobs";

  /** Cores plus one, so that no core idles while a finished command is being recorded. */
  private static final int DEFAULT_JOBS = Runtime.getRuntime().availableProcessors() + 1;

  /**
   * The C driver for the build machine's architecture; by default {@code $CC}, else {@code cc}.
   * {@code zig cc} builds every architecture. Example: {@code <cc>clang-19</cc>}.
   */
  @Parameter(property = "linkstage.cc")
  private String cc;

  /**
   * The C++ driver for the build machine's architecture; by default {@code $CXX}, else the one that
   * goes with {@code cc}. Example: {@code <cxx>clang++-19</cxx>}.
   */
  @Parameter(property = "linkstage.cxx")
  private String cxx;

  /**
   * The tools for each architecture. Each has {@code arch}, and may have {@code cc}, {@code cxx},
   * {@code ar}, {@code sysroot}, {@code flags}, {@code linkFlags} and {@code runner}. Example:
   * {@code <toolchains><toolchain><arch>aarch64-linux-gnu</arch><runner>qemu-aarch64 -L
   * /usr/aarch64-linux-gnu</runner></toolchain></toolchains>}.
   */
  @Parameter private PlexusConfiguration toolchains;

  /**
   * The compiler launcher: {@code ccache}, {@code sccache}, {@code distcc}, a path, or {@code
   * none}. {@code auto} uses a compiler cache if one is on PATH. Example: {@code
   * -Dlinkstage.launcher=distcc}.
   */
  @Parameter(property = "linkstage.launcher", defaultValue = "auto")
  private String launcher;

  /**
   * How many commands run at once in the whole reactor; by default the number of cores plus one.
   * The first module to build sets the limit. Example: {@code -Dlinkstage.jobs=4}.
   */
  @Parameter(property = JOBS)
  private String jobs;

  /**
   * Continues after a command fails, to report every failing file. Example: {@code
   * -Dlinkstage.keepGoing}.
   */
  @Parameter(property = "linkstage.keepGoing", defaultValue = "false")
  private String keepGoing;

  final ToolSpec toolSpec() {
    return new ToolSpec(
        Values.text(cc),
        Values.text(cxx),
        NestedParameters.toolchains(toolchains),
        launcher.strip(),
        releaseSpec());
  }

  final EngineOptions engineOptions() {
    int wanted = Values.positive("jobs", jobs, DEFAULT_JOBS);
    int limit = ReactorData.get(session(), JOBS, Integer.class, () -> wanted);
    Semaphore slots =
        ReactorData.get(
            session(), JOBS + ".slots", Semaphore.class, () -> new Semaphore(limit, true));
    JobLimit all =
        ReactorData.get(
            session(),
            ReactorData.ownKey("jobs"),
            JobLimit.class,
            () -> JobLimit.shared(slots, limit));
    boolean terminal = session().getRequest().isInteractiveMode() && Host.isTerminal();
    return new EngineOptions(
        WorkAhead.slots(session(), project(), all),
        explains(),
        Values.flag("keepGoing", keepGoing),
        terminal,
        log());
  }
}
