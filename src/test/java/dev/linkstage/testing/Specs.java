package dev.linkstage.testing;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.engine.EngineOptions;
import dev.linkstage.engine.JobLimit;
import dev.linkstage.execute.BuildRequest;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.model.Arch;
import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Kind;
import dev.linkstage.model.spec.CheckSpec;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.GeneratorSpec;
import dev.linkstage.model.spec.GradeComponent;
import dev.linkstage.model.spec.GroupSpec;
import dev.linkstage.model.spec.LinkSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.ProgramSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.model.spec.SourceSpec;
import dev.linkstage.model.spec.TemplateSpec;
import dev.linkstage.model.spec.ToolSpec;
import dev.linkstage.model.spec.ToolchainSpec;
import dev.linkstage.model.spec.WorkspaceSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.ResultCache;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.Toolchains;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A module's description with every parameter at its default. A test sets the fields that it is
 * about.
 */
public final class Specs {
  /** The cache of compiler probes that the tests share. */
  public static final Path SHARED_PROBES = Path.of("target/test-probes").toAbsolutePath();

  public Coordinates coordinates;
  public Path base;

  /** The reactor's top folder, or null if that is {@link #base}. */
  public Path reactorRoot;

  public Path probeCache = SHARED_PROBES;

  /** Where results outlive the build folder; by default nowhere. */
  public ResultCache results;

  public List<Grade> grades = List.of(Grade.RELEASE);
  public List<Arch> archs = List.of();
  public List<GradeComponent> components = List.of();
  public List<String> sources = List.of();
  public List<String> excludes = List.of();
  public List<String> headers = List.of();
  public List<GroupSpec> groups = List.of();
  public List<ProgramSpec> programs = List.of();
  public List<ProgramSpec> tests = List.of();
  public List<GeneratorSpec> generators = List.of();
  public Settings settings = Settings.NONE;
  public Set<Kind> kinds = Set.of(Kind.values());
  public List<DeclaredLink> links = List.of();
  public List<String> linkFlags = List.of();
  public boolean symbolsFromHost;
  public boolean endOfChain;
  public ToolSpec tools = new ToolSpec(null, null, List.of(), "none");
  public List<WorkspaceSpec> prebuilt = List.of();
  public ConsumerNeeds consumerNeeds = ConsumerNeeds.NONE;
  public List<DownloadSpec> downloads = List.of();
  public ExternalSpec external;
  public List<CheckSpec> checks = List.of();
  public List<TemplateSpec> templates = List.of();
  public Features features = Features.NONE;

  /** An entry of {@code toolchains} that names no archiver or sysroot. */
  public static ToolchainSpec toolchain(
      Arch arch,
      String cc,
      String cxx,
      List<String> flags,
      List<String> linkFlags,
      String... runner) {
    return new ToolchainSpec(arch, cc, cxx, null, null, flags, linkFlags, List.of(runner));
  }

  public Specs(String name, Path base) {
    this.coordinates = new Coordinates("g", name, "1");
    this.base = base;
  }

  public ModuleSpec build() {
    return new ModuleSpec(
        coordinates,
        coordinates.artifactId(),
        base,
        base.resolve("target"),
        "MercurySystem",
        grades,
        archs,
        components,
        new SourceSpec(
            sources,
            excludes,
            headers,
            List.of(),
            consumerNeeds,
            groups,
            programs,
            tests,
            generators),
        settings,
        new LinkSpec(
            kinds, Kind.SHARED, links, linkFlags, null, symbolsFromHost, List.of(), endOfChain),
        tools,
        prebuilt,
        downloads,
        external,
        checks,
        templates,
        Map.of(),
        features,
        null);
  }

  public Toolchains toolchains(Inputs inputs, Log log) {
    return new Toolchains(
        tools,
        components,
        base::resolve,
        base,
        reactorRoot == null ? base : reactorRoot,
        inputs,
        new SharedCache(probeCache),
        log);
  }

  /** The whole pipeline for this module, as a goal runs it, without the developer's own anchors. */
  public NativeBuild pipeline(Dependencies dependencies, Inputs machine, int jobs, Log log) {
    Anchors anchors = Anchors.load(base, Map.of(), null, Maven.environment(), Map.of());
    return new NativeBuild(
        new BuildRequest(
            build(),
            anchors,
            anchors,
            dependencies,
            List.of(),
            reactorRoot == null ? base : reactorRoot,
            new SharedCache(probeCache, results),
            new EngineOptions(JobLimit.of(jobs), true, false, false, log)),
        machine);
  }
}
