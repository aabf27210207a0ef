package dev.linkstage.toolchain;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.GradeComponent;
import dev.linkstage.model.spec.ToolSpec;
import dev.linkstage.model.spec.ToolchainSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.Host;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The toolchains of one module in one build. Tools are found and probed lazily. */
public final class Toolchains {
  private final ToolSpec tools;
  private final List<GradeComponent> components;
  private final Machine machine;
  private final SharedCache cache;
  private final Lazy<Drivers> drivers;
  private final Lazy<List<String>> launcher;

  private final Map<Variant, Toolchain> toolchains = new ConcurrentHashMap<>();

  /**
   * Creates the toolchains without running any tool.
   *
   * @param resolvePath resolves a module-relative or anchored path
   * @param checkout the reactor's root folder. Commands use relative paths inside it, so that
   *     different checkouts share compiler cache hits.
   */
  public Toolchains(
      ToolSpec tools,
      List<GradeComponent> components,
      Function<String, Path> resolvePath,
      Path baseDirectory,
      Path checkout,
      Inputs inputs,
      SharedCache cache,
      Log log) {
    this.tools = tools;
    this.cache = cache;
    this.components = components;
    this.machine = new Machine(baseDirectory, checkout, resolvePath, inputs, cache, log);
    this.drivers = new Lazy<>(() -> new Drivers(VisualStudio.forHost(machine, tools), tools));
    this.launcher = new Lazy<>(this::findLauncher);
  }

  /** The target architecture of the default C compiler. */
  public Arch hostArch() {
    return drivers.get().host().arch();
  }

  public Toolchain forVariant(Variant variant) {
    return toolchains.computeIfAbsent(variant, this::create);
  }

  /** The folder inside which commands use relative paths. */
  public Path checkout() {
    return machine.checkout();
  }

  public SharedCache cache() {
    return cache;
  }

  /** The command prefix for each compile, such as ccache; empty for none. */
  public List<String> launcher() {
    return launcher.get();
  }

  private Toolchain create(Variant variant) {
    Arch arch = variant.arch();
    Grade grade = variant.grade();
    ToolchainSpec spec =
        tools.toolchains().stream()
            .filter(entry -> entry.arch().equals(arch))
            .findFirst()
            .orElseGet(
                () ->
                    new ToolchainSpec(
                        arch, null, null, null, null, List.of(), List.of(), List.of()));
    // Each processor has its own cl, with its own variables.
    boolean visualStudio = Host.WINDOWS && arch.isMsvc();
    Machine view = visualStudio ? VisualStudio.forTarget(machine, spec) : machine;
    Drivers found = visualStudio ? new Drivers(view, tools) : drivers.get();
    Lazy<Driver> c = new Lazy<>(() -> found.c(spec, grade));
    GradeFlags flags =
        new GradeFlags(
            grade, arch, components, () -> c.get().isZig(), tools.release().staticCxxRuntime());
    VariantTools shared =
        new VariantTools(
            view, spec, flags, tools.release(), cache, c, new Lazy<>(() -> found.cxx(spec, grade)));
    return switch (Platform.of(arch)) {
      case ELF -> new ComposedToolchain(shared, new GnuCompiler(shared), new ElfLinker(shared));
      case MINGW -> new ComposedToolchain(shared, new GnuCompiler(shared), new MingwLinker(shared));
      case MACH_O ->
          new ComposedToolchain(shared, new GnuCompiler(shared), new MachOLinker(shared));
      case MSVC -> new ComposedToolchain(shared, new MsvcCompiler(shared), new MsvcLinker(shared));
    };
  }

  /**
   * Compiler caches take a compiler to be one word, so {@code auto} uses none with {@code zig cc}.
   */
  private List<String> findLauncher() {
    boolean zig =
        Zig.starts(drivers.get().written())
            || tools.toolchains().stream()
                .anyMatch(
                    entry ->
                        entry.cc() != null && entry.cc().matches("(?s).*zig(\\.exe)?\\W*( c.*)?"));
    return CompilerLauncher.of(
        machine,
        zig && tools.launcher().equalsIgnoreCase("auto") ? "none" : tools.launcher(),
        drivers.get().written());
  }
}
