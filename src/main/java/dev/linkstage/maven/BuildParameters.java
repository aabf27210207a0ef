package dev.linkstage.maven;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.download.DownloadMirror;
import dev.linkstage.download.Downloads;
import dev.linkstage.download.RemoteCache;
import dev.linkstage.download.Transport;
import dev.linkstage.maven.config.DownloadParameters;
import dev.linkstage.maven.config.ExternalParameters;
import dev.linkstage.maven.config.GradeSelection;
import dev.linkstage.maven.config.NestedParameters;
import dev.linkstage.maven.config.Values;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grades;
import dev.linkstage.model.Names;
import dev.linkstage.model.PublicUrls;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.GradeComponent;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.SourceSpec;
import dev.linkstage.recipe.FromSource;
import dev.linkstage.state.CacheSweep;
import dev.linkstage.state.ResultCache;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.Nearest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.maven.plugins.annotations.Parameter;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** The parameters of the goals that build a module, which become a {@link ModuleRequest}. */
public abstract class BuildParameters extends ToolParameters {
  /**
   * The library's name; by default the artifactId. Example: {@code <name>geo</name>} for {@code
   * libgeo.a}.
   */
  @Parameter(property = "linkstage.name")
  private String name;

  /**
   * The grades to build; by default {@code release}. Each property {@code linkstage.grade.G} that
   * is true adds one, and {@code -Dlinkstage.grades} overrides them all. Example: {@code
   * <grades>release,debug.asan</grades>}.
   */
  @Parameter(property = "linkstage.grades")
  private List<String> grades;

  /**
   * Your own grade components, each with {@code name}, {@code flags}, {@code defines} and {@code
   * linkFlags}. Example: {@code
   * <gradeComponents><component><name>trace</name><defines>TRACE=1</defines></component></gradeComponents>}.
   */
  @Parameter private PlexusConfiguration gradeComponents;

  /**
   * The grade to use for a dependency that lacks the grade being built. Example: {@code
   * <fallbackGrade>release</fallbackGrade>}.
   */
  @Parameter(property = "linkstage.fallbackGrade")
  private String fallbackGrade;

  /**
   * Builds dependencies from their published sources: {@code never}, in the variants that are
   * {@code missing} from the repositories, or {@code always}. This runs the publishers' generators
   * and build scripts. Example: {@code -Dlinkstage.fromSource=missing}.
   */
  @Parameter(property = "linkstage.fromSource", defaultValue = "never")
  private String fromSource;

  /**
   * The days after which unused files are removed from Linkstage's cache in the local repository;
   * by default 30. Example: {@code -Dlinkstage.cacheDays=90}.
   */
  @Parameter(property = "linkstage.cacheDays")
  private String cacheDays;

  /**
   * Keeps the results of compiles, links and external builds in the local repository, where they
   * outlive {@code mvn clean}. False neither reads nor writes them. Example: {@code
   * -Dlinkstage.cache=false}.
   */
  @Parameter(property = "linkstage.cache", defaultValue = "true")
  private String cache;

  /**
   * The most GiB that the results of {@code cache} take; by default 10. Example: {@code
   * -Dlinkstage.cacheSize=50}.
   */
  @Parameter(property = "linkstage.cacheSize")
  private String cacheSize;

  /**
   * An https, http or file URL where a team shares what external builds and {@code fromSource}
   * made. Credentials are as for downloads. Example: {@code
   * -Dlinkstage.remoteCache=https://cache.example.org/native}.
   */
  @Parameter(property = "linkstage.remoteCache")
  private String remoteCache;

  /** Also uploads to the {@code remoteCache}. Example: {@code -Dlinkstage.remoteCacheWrite}. */
  @Parameter(property = "linkstage.remoteCacheWrite", defaultValue = "false")
  private String remoteCacheWrite;

  /**
   * The target triples to build for; by default the compiler's own. Example: {@code
   * <archs>x86_64-linux-gnu,aarch64-linux-gnu</archs>}.
   */
  @Parameter(property = "linkstage.archs")
  private List<String> archs;

  /**
   * Folders with libraries built by another tool. Each has {@code directory}, and may have {@code
   * grade}, {@code arch}, {@code libraryExtension} and {@code sharedLibraryExtension}. Example:
   * {@code
   * <prebuilt><workspace><directory>build/debug</directory><grade>debug</grade></workspace></prebuilt>}.
   */
  @Parameter private PlexusConfiguration prebuilt;

  /**
   * Archives or files to fetch, each of which becomes an anchor. Each has {@code url} and {@code
   * sha256}, or {@code artifact}, and may have {@code anchor}, {@code mirrors}, {@code patches} and
   * {@code cpe}. Example: {@code
   * <downloads><download><url>https://example.org/geo-1.3.tar.gz</url><sha256>...</sha256></download></downloads>}.
   */
  @Parameter private PlexusConfiguration downloads;

  /**
   * A folder or URL that is asked first for every download, under the file's SHA-256 as its name.
   * The goal {@code fetch} fills a folder. Example: {@code -Dlinkstage.downloadMirror=/mnt/mirror}.
   */
  @Parameter(property = "linkstage.downloadMirror")
  private String downloadMirror;

  /**
   * Builds the library with the project's own tool. It has {@code tool}, which is {@code cmake},
   * {@code meson}, {@code configure}, {@code make} or {@code commands}, and may have {@code
   * directory}, {@code args}, {@code libraries}, {@code environment}, {@code targets}, {@code
   * installTargets}, {@code excludes}, {@code cases}, {@code runPrefix} and {@code commands}.
   * Example: {@code <external><tool>cmake</tool></external>}.
   */
  @Parameter private PlexusConfiguration external;

  /**
   * A condition that holds for the variants in which the module can be built. Any other variant is
   * an error, before anything is downloaded. Example: {@code <supports>os != "windows"</supports>}.
   */
  @Parameter(property = "linkstage.supports")
  private @Nullable String supports;

  /**
   * Rules that add or override where the {@code proposed} layout places files, each with {@code
   * extension}, {@code category} and {@code directory}. Example: {@code
   * <fileKinds><fileKind><extension>.int</extension><category>ngs</category><directory>ints</directory></fileKind></fileKinds>}.
   */
  @Parameter private PlexusConfiguration fileKinds;

  /**
   * Where the module and the libraries it needs are installed; by default {@code target/prefix}.
   * Example: {@code -Dlinkstage.prefix=/opt/geo}.
   */
  @Parameter(property = "linkstage.prefix")
  private String prefix;

  /**
   * The top folder of the {@code proposed} layout, in the prefix and in the build folder. Example:
   * {@code <systemDirectory>native</systemDirectory>}.
   */
  @Parameter(property = "linkstage.systemDirectory", defaultValue = "MercurySystem")
  private String systemDirectory;

  /**
   * Named base folders, used in paths as {@code $NAME/rest}. Example: {@code
   * <anchors><vendor>../vendor</vendor></anchors>}.
   */
  @Parameter private Map<String, String> anchors;

  /**
   * With the {@code compile} phase, builds only one source, tool, program or test, and its
   * prerequisites. Example: {@code -Dlinkstage.only=src/main/c/area.c}.
   */
  @Parameter(property = "linkstage.only")
  private String only;

  final Downloads downloads(ModuleSpec spec) {
    return new Downloads(
        spec.downloads(),
        spec.baseDirectory(),
        CacheUpkeep.cache(session()),
        transport(spec),
        log());
  }

  private Transport transport(ModuleSpec spec) {
    String mirror = Values.text(downloadMirror);
    return mirror == null
        ? transport()
        : transport()
            .withMirror(
                DownloadMirror.parse(
                    mirror,
                    spec.baseDirectory(),
                    folder -> anchors(spec, null).directory(DownloadMirror.PARAMETER, folder)));
  }

  @Override
  final ModuleRequest request() {
    CacheSweep.retain(
        CacheUpkeep.cache(session()),
        Values.positive("cacheDays", cacheDays, CacheSweep.DEFAULT_DAYS));
    List<GradeComponent> components = NestedParameters.gradeComponents(gradeComponents);
    SourceSpec sources = sourceSpec();
    List<DownloadSpec> declared =
        DownloadParameters.read(downloads, () -> UrlSecrets.of(session(), project()));
    return request(spec(components, sources, declared));
  }

  private ModuleSpec spec(
      List<GradeComponent> components, SourceSpec sources, List<DownloadSpec> fetched) {
    List<String> own = components.stream().map(GradeComponent::name).toList();
    return new ModuleSpec(
        new Coordinates(project().getGroupId(), project().getArtifactId(), project().getVersion()),
        Names.plain(
            "name", Objects.requireNonNullElse(Values.text(name), project().getArtifactId())),
        project().getBasedir().toPath().toAbsolutePath().normalize(),
        Path.of(project().getBuild().getDirectory()).toAbsolutePath().normalize(),
        Names.plain("systemDirectory", systemDirectory.strip()),
        GradeSelection.of(
            session().getUserProperties().getProperty("linkstage.grades"),
            grades,
            properties("grade"),
            undefinedProfiles(),
            own),
        Values.words(archs).stream().map(arch -> Arch.parse("archs", arch)).distinct().toList(),
        components,
        sources,
        settings(),
        linkSpec(own),
        toolSpec(),
        NestedParameters.prebuilt(prebuilt, own),
        fetched,
        ExternalParameters.read(external),
        checkSpecs(),
        templateSpecs(),
        properties("symbol"),
        features(),
        Values.text(supports));
  }

  private ModuleRequest request(ModuleSpec spec) {
    List<String> own = spec.gradeComponents().stream().map(GradeComponent::name).toList();
    String fallback = Values.text(fallbackGrade);
    Path installTo = prefix(spec);
    return new ModuleRequest(
        spec,
        installTo,
        () -> anchors(spec, installTo),
        NestedParameters.fileKinds(fileKinds),
        fallback == null ? null : Grades.parse("fallbackGrade", fallback, own),
        engineOptions(),
        Nearest.choose(
            "fromSource",
            "value",
            Objects.requireNonNullElse(Values.text(fromSource), "never"),
            FromSource.class),
        transport(spec),
        sharedCache(spec),
        Values.text(only));
  }

  private SharedCache sharedCache(ModuleSpec spec) {
    SharedCache shared = CacheUpkeep.cache(session());
    long limit = (long) Values.positive("cacheSize", cacheSize, ResultCache.DEFAULT_GIB) << 30;
    return Values.text(cache) == null || Values.flag("cache", cache)
        ? shared.withResults(limit, remoteCache(spec), log())
        : shared;
  }

  private @Nullable RemoteCache remoteCache(ModuleSpec spec) {
    String url = Values.text(remoteCache);
    boolean writes = Values.flag("remoteCacheWrite", remoteCacheWrite);
    if (url == null) {
      return null;
    }
    RemoteCache remote =
        new RemoteCache(
            url,
            spec.baseDirectory(),
            writes,
            transport()::settings,
            CacheUpkeep.health(session(), url),
            log());
    return session().getRepositorySession().isOffline() && !PublicUrls.isFile(url) ? null : remote;
  }

  private Path prefix(ModuleSpec spec) {
    String text = Values.text(prefix);
    return text == null
        ? spec.buildDirectory().resolve("prefix")
        : anchors(spec, null).directory("prefix", text);
  }

  private Anchors anchors(ModuleSpec spec, @Nullable Path installTo) {
    Map<String, String> inPom = new TreeMap<>();
    if (anchors != null) {
      anchors.forEach((anchor, folder) -> inPom.put(anchor, Objects.toString(folder, "").strip()));
    }
    Anchors bound =
        Anchors.load(spec.baseDirectory(), inPom, installTo, System.getenv(), properties("anchor"))
            .ofModule(project().getArtifactId());
    // The prefix cannot be inside a download, which is only read.
    if (spec.downloads().isEmpty() || installTo == null) {
      return bound;
    }
    ReplacedDownloads.check(session(), project(), spec, installTo);
    Downloads fetched = downloads(spec);
    Anchors all = bound.with(fetched);
    fetched.markUsed(all);
    return all;
  }

  /** The profiles requested with {@code -P} that no pom or settings file defines. */
  private List<String> undefinedProfiles() {
    List<String> asked = new ArrayList<>(session().getRequest().getActiveProfiles());
    if (!asked.isEmpty()) {
      session()
          .getProjects()
          .forEach(module -> module.getInjectedProfileIds().values().forEach(asked::removeAll));
    }
    return asked;
  }
}
