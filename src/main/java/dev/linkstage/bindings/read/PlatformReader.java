package dev.linkstage.bindings.read;

import dev.linkstage.bindings.api.BindingSpec;
import dev.linkstage.bindings.api.PlatformApi;
import dev.linkstage.engine.Action;
import dev.linkstage.jni.Bundle;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Command;
import dev.linkstage.plan.ProbeTarget;
import dev.linkstage.plan.context.Compilation;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.toolchain.CompileRequest;
import dev.linkstage.toolchain.LinkRequest;
import dev.linkstage.toolchain.Toolchain;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * Reads one binding on one platform. The engine preprocesses the headers, and so knows when they
 * change. All later work depends on that text, and is cached.
 */
public final class PlatformReader {
  /** Layouts and calls are written for 64 bits in little-endian order, and for these two ABIs. */
  private static final Set<String> CPUS = Set.of("x86_64", "aarch64");

  private final BindingSpec binding;
  private final ProbeTarget target;
  private final VariantContext context;
  private final Arch arch;
  private final Path folder;
  private final Path source;
  private final Path expanded;

  public PlatformReader(BindingSpec binding, ProbeTarget target) {
    this.binding = binding;
    this.target = target;
    context = target.context();
    arch = context.variant().arch();
    folder = context.scratch("bindings").resolve(binding.javaClass());
    source = folder.resolve("headers.c");
    expanded = folder.resolve("headers.i");
  }

  static boolean hasKnownCpu(Arch arch) {
    return CPUS.contains(arch.cpu()) && !arch.abi().endsWith("x32");
  }

  public static void checkArch(Arch arch) {
    if (!hasKnownCpu(arch)) {
      throw LinkstageException.of(
          "bindings are for 64-bit x86_64 and aarch64, not for %s. Remove it from <archs>, or use JNI.",
          arch);
    }
    if (arch.isMsvc()) {
      throw LinkstageException.of(
          "bindings need a compiler that writes DWARF, which that for %s does not. Build for %s-w64-mingw32 with gcc, clang or zig.",
          arch, arch.cpu());
    }
  }

  /** The step that must have run before {@link #read}. Writes that step's source. */
  public Action preprocess() {
    checkArch(arch);
    FileTrees.write(source, binding.directives());
    CompileRequest request = target.compile(source, expanded);
    Command command = ProbeTools.withDirectives(context.toolchain().preprocess(request));
    return context
        .compile(
            new Compilation(request, List.of(), false),
            command.plusEnvironment(Toolchain.LOCAL_AND_UNCACHED))
        .launcher(List.of())
        .labelled("read the headers of " + binding.javaClass())
        .onFailure(
            output ->
                String.valueOf(
                    HeaderReader.notC(binding, Bundle.platform(arch), tools(), output)
                        .getMessage()));
  }

  public PlatformApi read() {
    ProbeTools tools = tools();
    PlatformApi declared =
        memo("declarations", tools.identity(), target.headerFolders())
            .get(PlatformApi.class, inputs -> declarations(tools, inputs));
    LinkRequest request = target.link(tools.object(), folder.resolve("probe"));
    Command link = context.toolchain().link(request);
    return memo("symbols", tools.identity(), declared, link.arguments(), link.identity())
        .get(
            PlatformApi.class,
            inputs -> {
              inputs.dependOn(expanded);
              new VariantContext(
                      context.spec(),
                      context.variant(),
                      context.toolchains(),
                      context.anchors(),
                      inputs,
                      context.log())
                  .linkerInputs(link.arguments().subList(1, link.arguments().size())).stream()
                      .filter(file -> !file.startsWith(folder))
                      .forEach(inputs::dependOn);
              target.prerequisites().forEach(inputs::dependOn);
              target.sharedLibraries().forEach(inputs::dependOn);
              return tidily(
                  new SymbolCheck(binding, declared, tools, request, arch)
                      .run(target.sharedLibraries()));
            });
  }

  private PlatformApi declarations(ProbeTools tools, RecordingInputs inputs) {
    try (InputStream in = inputs.open(expanded)) {
      Expansion expansion =
          Expansion.parse(
              new String(in.readAllBytes(), StandardCharsets.ISO_8859_1),
              context.spec().baseDirectory(),
              source,
              binding.headers(),
              target.headerFolders());
      return tidily(
          new HeaderReader(binding, Bundle.platform(arch), expansion, tools, inputs).read());
    } catch (IOException e) {
      throw LinkstageException.io("read", expanded, e);
    }
  }

  /** The last probe is kept only after a failure. */
  private PlatformApi tidily(PlatformApi result) {
    FileTrees.delete(folder.resolve("probe"));
    return result;
  }

  private ProbeTools tools() {
    return new ProbeTools(
        context.toolchain(),
        context.spec().baseDirectory(),
        folder.resolve("probe"),
        target::compile);
  }

  private Memo memo(String what, Object... key) {
    return new Memo(
        what + " of " + binding.javaClass() + " for " + arch,
        folder.resolve(what + ".stamp"),
        context.log(),
        binding,
        List.of(key));
  }
}
