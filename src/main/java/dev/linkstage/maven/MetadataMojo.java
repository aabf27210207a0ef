package dev.linkstage.maven;

import dev.linkstage.maven.config.Values;
import dev.linkstage.model.Arch;
import dev.linkstage.model.spec.ToolSpec;
import dev.linkstage.model.spec.ToolchainSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.toolchain.Toolchains;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugins.annotations.Parameter;

/** Base class of the {@code metadata-path} and {@code find-metadata} goals. */
public abstract class MetadataMojo extends LinkstageMojo {
  /**
   * The target triple to link for; by default the compiler's own. Example: {@code
   * -Dlinkstage.arch=aarch64-apple-darwin}.
   */
  @Parameter(property = "linkstage.arch")
  private String arch;

  /**
   * The compiler driver used for linking; by default {@code $CC}, else {@code cc}. Example: {@code
   * -Dlinkstage.cc=clang-19}.
   */
  @Parameter(property = "linkstage.cc")
  private String cc;

  final Arch arch() {
    return arch == null || arch.isBlank()
        ? toolchains(List.of()).hostArch()
        : Arch.parse("linkstage.arch", arch);
  }

  final Toolchains toolchains(List<ToolchainSpec> configured) {
    return new Toolchains(
        new ToolSpec(Values.text(cc), null, configured, "none"),
        List.of(),
        path -> directory().resolve(path),
        directory(),
        directory(),
        Inputs.MACHINE,
        CacheUpkeep.cache(session()),
        log());
  }

  /** Maven's working directory, against which relative paths are resolved. */
  final Path directory() {
    return workingDirectory(session());
  }

  /** Bypasses Maven's log, so that {@code -q} prints only the answer. */
  final void print(Path answer) {
    System.out.println(answer);
  }
}
