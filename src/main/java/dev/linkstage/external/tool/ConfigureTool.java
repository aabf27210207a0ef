package dev.linkstage.external.tool;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Os;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A configure script, from Autoconf or written by hand. A hand-written one gets only the options
 * that it mentions.
 */
final class ConfigureTool extends MakeBased {
  ConfigureTool(Setup setup, ToolSteps steps) {
    super(setup, steps);
  }

  /** The triple as cross compilers' names have it. */
  static String host(Arch arch) {
    return arch.os() == Os.LINUX ? arch.cpu() + "-linux-" + arch.abi() : arch.toString();
  }

  @Override
  public void configure(String build) {
    scripts.write(false);
    Path script =
        Stream.of("configure", "Configure")
            .map(setup.project()::resolve)
            .filter(Files::isRegularFile)
            .findFirst()
            .orElseGet(this::generate);
    script.toFile().setExecutable(true);
    String text = Text.ofTool(script);
    boolean autoconf = text.contains("ac_cv_host") || text.contains("ac_precious_vars");
    List<String> options = new ArrayList<>(List.of("--prefix=" + setup.control().prefix()));
    if (autoconf || text.contains("--libdir")) {
      options.add("--libdir=" + setup.control().prefix() + "/lib");
    }
    if (setup.machine().isCross() && (autoconf || text.contains("--host"))) {
      options.add("--host=" + host(setup.variant().arch()));
    }
    if (setup.machine().isCross() && autoconf) {
      // Without --build, Autoconf decides by running a program, which an emulator may let it do.
      options.add(
          "--build="
              + System.getProperty("os.arch").replace("amd64", "x86_64")
              + (Host.CURRENT == Host.MACOS ? "-apple-darwin" : "-unknown-linux-gnu"));
    }
    for (Kind kind : Kind.values()) {
      String option = (setup.kinds().contains(kind) ? "--enable-" : "--disable-") + kind;
      if (text.contains(autoconf ? "enable_" + kind : option)) {
        options.add(option);
      } else if (setup.kinds().equals(Set.of(kind)) && text.contains("--" + kind + ")")) {
        options.add("--" + kind);
      }
    }
    steps.run(
        "configure",
        setup.project(),
        scripts.configuring(),
        List.of("./" + FileTrees.name(script), options, setup.args()));
    // Only now, because a script that tries compilers by name must see the real ones.
    scripts.writeAliases();
  }

  /** A checkout of an autotools project has only {@code configure.ac}. */
  private Path generate() {
    steps.run(
        "autoreconf",
        setup.project(),
        scripts.environment(),
        List.of(
            ToolSteps.program("autoconf automake libtool", "autoreconf"), "--force", "--install"));
    return setup.project().resolve("configure");
  }

  @Override
  List<String> arguments() {
    return List.of();
  }
}
