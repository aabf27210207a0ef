package dev.linkstage.recipe;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.archive.SourcesArchive;
import dev.linkstage.execute.NativeBuild;
import dev.linkstage.model.Built;
import dev.linkstage.model.Features;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Scope;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.LinkSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.ReleaseSpec;
import dev.linkstage.model.spec.SourceSpec;
import dev.linkstage.plan.ModuleFiles;
import dev.linkstage.plan.release.UsedAnchors;
import dev.linkstage.plan.source.Directives;
import dev.linkstage.plan.source.Globs;
import dev.linkstage.plan.source.IncludeScanner;
import dev.linkstage.plan.source.SourceTree;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import dev.linkstage.toolchain.Toolchain;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what a built module's sources jar holds. */
public final class RecipeMaker {
  record Made(SourcesArchive.Content content, List<String> warnings) {}

  /**
   * A module that has just been built.
   *
   * @param dependencies its direct native dependencies, with those of tests
   * @param checkout the reactor's top folder
   */
  public record Publisher(
      ModuleSpec spec,
      Anchors anchors,
      NativeBuild build,
      List<Built> built,
      List<Recipe.Needed> dependencies,
      Path checkout) {}

  /** Null if the module is published without a build. */
  private final @Nullable Publisher module;

  private final List<Recipe.Needed> dependencies;
  private final ModuleSpec spec;
  private final Inputs inputs;
  private final Anchors anchors;
  private final Globs globs;
  private final ModuleFiles listed;
  private final JarFiles files;
  private final PortableSettings portable;
  private final RecipeUrls urls;

  private RecipeMaker(
      ModuleSpec spec,
      Anchors bound,
      List<Recipe.Needed> dependencies,
      @Nullable Publisher module,
      Inputs inputs) {
    this.spec = spec;
    this.dependencies = dependencies;
    this.module = module;
    this.inputs = inputs;
    anchors = bound.using(inputs);
    listed = new ModuleFiles(spec, anchors, inputs, Log.NONE);
    globs = listed.globs();
    files = new JarFiles(spec, anchors, globs, inputs);
    portable = new PortableSettings(spec, anchors, globs, inputs, files);
    urls = new RecipeUrls(spec.baseDirectory(), files);
  }

  /** The settings and files. Fails if the module reads a file that may not be published. */
  public static SourcesArchive.Content make(Publisher module, Log log) {
    return make(module.spec(), module.anchors(), module.dependencies(), module, log);
  }

  /** The same with no build and no download: the jar gets all of the module's folder. */
  public static SourcesArchive.Content unbuilt(
      ModuleSpec spec, Anchors anchors, List<Recipe.Needed> dependencies, Log log) {
    if (!spec.sources().tests().isEmpty()) {
      throw LinkstageException.of(
          "recipeOnly: %s has <tests>, and only a build can tell their sources from the library's. Remove them, or turn recipeOnly off.",
          spec.coordinates().artifactId());
    }
    return make(spec, anchors, dependencies, null, log);
  }

  private static SourcesArchive.Content make(
      ModuleSpec spec,
      Anchors anchors,
      List<Recipe.Needed> dependencies,
      @Nullable Publisher module,
      Log log) {
    if (!spec.prebuilt().isEmpty()) {
      throw LinkstageException.of(
          "publishSources: %s is <prebuilt> in %s, and so has no recipe for a consumer to build. Use <external>, or turn publishSources off in this module.",
          spec.coordinates().artifactId(), Text.quote(spec.prebuilt().get(0).directory()));
    }
    Made made =
        new Memo(
                "recipe",
                spec.stateDirectory().resolve("packed/recipe"),
                log,
                spec,
                anchors.sources(),
                dependencies,
                module == null)
            .get(
                Made.class,
                inputs -> new RecipeMaker(spec, anchors, dependencies, module, inputs).make());
    made.warnings().forEach(log::warn);
    return made.content();
  }

  private Made make() {
    if (anchors.isDownload(DownloadSpec.UPSTREAM)
        || (anchors.isBound(DownloadSpec.DEFAULT_ANCHOR)
            && !portable.isOutside("<anchors>", DownloadSpec.UPSTREAM))) {
      // Licences and an external project are found there by convention.
      portable.path("<downloads>", DownloadSpec.UPSTREAM, RecipeWriter.Use.EXCLUDE);
    }
    if (module == null) {
      files.addFolder(spec.baseDirectory(), spec.baseDirectory(), file -> true);
    } else {
      addProject();
    }
    // Each pass learns which downloads and anchors are used. A patch may be in another download.
    List<DownloadSpec> downloads;
    do {
      downloads = usedDownloads();
      RecipeWriter.write(recipe(downloads), portable);
    } while (!downloads.equals(usedDownloads()));
    portable.required().forEach(file -> files.require("the build", file));
    if (module != null) {
      requireWhatIsRead(module);
    }
    String settings = Json.write(RecipeWriter.write(recipe(downloads), portable));
    // No consumer should be the first to learn that a recipe is refused.
    RecipeReader.read(
        Json.parse(settings, "The recipe of " + spec.coordinates()), spec.baseDirectory());
    return new Made(new SourcesArchive.Content(settings, files.files()), urls.warnings());
  }

  private Recipe recipe(List<DownloadSpec> downloads) {
    Path base = spec.baseDirectory();
    return new Recipe(
        spec.name(),
        spec.buildDirectory().startsWith(base) && !spec.buildDirectory().equals(base)
            ? FileTrees.relative(base, spec.buildDirectory())
            : "target",
        spec.systemDirectory(),
        spec.gradeComponents(),
        module == null ? spec.sources() : sourcesWithoutTests(),
        spec.settings(),
        linksWithoutTests(),
        releaseWithoutPrivateLicenses(),
        downloads,
        spec.external(),
        spec.checks(),
        spec.templates(),
        spec.symbols(),
        dependencies.stream().filter(needed -> needed.scope() != Scope.TEST).toList(),
        new TreeMap<>(portable.ownAnchors()),
        files.emptyFolders(),
        Features.of(spec.features().declared()),
        spec.supports());
  }

  private List<DownloadSpec> usedDownloads() {
    return spec.downloads().stream()
        .filter(portable::uses)
        .map(
            download ->
                new DownloadSpec(
                    download.anchor(),
                    urls.of(download, inputs),
                    download.artifact(),
                    anchors.checksum(download.anchor()).orElseThrow(),
                    download.patches(),
                    download.cpe(),
                    List.of()))
        .toList();
  }

  /**
   * A test takes its sources from the library's patterns, so without the test they are excluded.
   */
  private SourceSpec sourcesWithoutTests() {
    SourceTree tree = listed.tree();
    SourceSpec all = spec.sources();
    Set<String> tests =
        tree.tests().stream().map(SourceTree.Executable::name).collect(Collectors.toSet());
    Stream.concat(tree.programs().stream(), tree.tools().stream())
        .forEach(other -> tests.remove(other.name()));
    List<String> excludes = new ArrayList<>(all.excludes());
    List<String> patterns =
        Stream.concat(
                all.sources().stream(),
                all.groups().stream().flatMap(group -> group.sources().stream()))
            .toList();
    Set<Path> used = new HashSet<>();
    Stream.concat(tree.programs().stream(), tree.tools().stream())
        .forEach(other -> used.addAll(other.sources()));
    for (Path source :
        tree.tests().stream()
            .flatMap(test -> test.sources().stream())
            .filter(source -> !used.contains(source))
            .distinct()
            .toList()) {
      Optional<String> pattern =
          patterns.stream()
              .filter(text -> globs.parse("sources", text).matches(source))
              .findFirst();
      if (pattern.filter(anchors::isDownload).isPresent()) {
        String anchor = Anchors.path(Anchors.name(pattern.get()));
        excludes.add(
            anchor + "/" + FileTrees.relative(anchors.directory("sources", anchor), source));
      } else if (pattern.isPresent() || tree.roots().stream().anyMatch(source::startsWith)) {
        excludes.add(source.toString());
      }
    }
    return new SourceSpec(
        all.sources(),
        excludes,
        all.headers(),
        all.publicDefines(),
        all.consumerNeeds(),
        all.groups(),
        all.programs(),
        List.of(),
        all.generators().stream().filter(generator -> !tests.contains(generator.owner())).toList());
  }

  private LinkSpec linksWithoutTests() {
    Set<String> ofTests = new HashSet<>();
    for (Recipe.Needed needed : dependencies) {
      if (needed.scope() == Scope.TEST) {
        ofTests.addAll(List.of(needed.artifactId(), needed.target().toString()));
      }
    }
    LinkSpec all = spec.linking();
    List<DeclaredLink> links = new ArrayList<>();
    for (DeclaredLink link : all.links()) {
      if (link.form() != DeclaredLink.Form.DEPENDENCY || !ofTests.contains(link.name())) {
        links.add(
            new DeclaredLink(
                link.form(),
                link.form() == DeclaredLink.Form.PATH ? linkPath(link.name()) : link.name(),
                link.mode(),
                link.kind(),
                link.wholeArchive(),
                link.isPrivate(),
                link.duplicable(),
                link.needs().stream().filter(name -> !ofTests.contains(name)).toList(),
                link.grade(),
                link.when(),
                link.libraries(),
                link.compatible(),
                link.features()));
      }
    }
    return new LinkSpec(
        all.kinds(),
        all.prefer(),
        links,
        all.linkFlags(),
        all.soVersion(),
        all.symbolsFromHost(),
        all.exportedSymbols(),
        all.endOfChain());
  }

  /** An anchor outside the module is left for the consumer to bind, as in a published variant. */
  private String linkPath(String path) {
    String where = "<link><path>";
    boolean consumers =
        Anchors.isAnchored(path)
            && !anchors.isDownload(path)
            && (!anchors.isBound(Anchors.name(path))
                || portable.isOutside(where, path)
                || anchors.file(where, path).startsWith(spec.buildDirectory()));
    return consumers ? path : portable.path(where, path, RecipeWriter.Use.TOOL);
  }

  /** The sources of the library in every group, of the programs and of the tools. */
  private List<Path> sources() {
    SourceTree tree = listed.tree();
    return Stream.concat(
            tree.allLibrarySources().stream(),
            Stream.concat(tree.programs().stream(), tree.tools().stream())
                .flatMap(each -> each.sources().stream()))
        .toList();
  }

  private ReleaseSpec releaseWithoutPrivateLicenses() {
    ReleaseSpec all = spec.tools().release();
    Path base = spec.baseDirectory();
    List<String> own =
        all.ownLicenseFiles().stream()
            .filter(name -> !files.hides(base, base.resolve(name)))
            .toList();
    if (all.licenseFiles().isEmpty()) {
      own.forEach(name -> files.addNamed(base.resolve(name)));
    }
    return new ReleaseSpec(
        all.glibc(),
        all.macos(),
        all.staticCxxRuntime(),
        all.strip(),
        all.licenseFiles(),
        own,
        all.licenses());
  }

  /** Adds the module's folder or, for an external project, only that project's. */
  private void addProject() {
    Path folder = spec.baseDirectory();
    if (spec.external() != null) {
      String text = UsedAnchors.externalDirectory(spec, anchors, inputs);
      Path directory = anchors.directory("<external>", text);
      folder =
          anchors.anchorFolder("<external>", text).filter(directory::startsWith).orElse(directory);
      if (files.isDownloaded(folder)) {
        return;
      } else if (!files.isOwn(folder)) {
        throw files.outside("<external>", folder);
      }
    }
    files.addFolder(folder, folder, file -> true);
  }

  /** Follows each branch of each {@code #if}, and then takes what the compilers have reported. */
  private void requireWhatIsRead(Publisher module) {
    SourceTree tree = listed.tree();
    sources().forEach(file -> files.require("the build", file));
    List<Path> headers =
        tree.headers().stream()
            .map(LibraryFile::source)
            .filter(
                file ->
                    files.isOwn(file)
                        && (files.has(file) || !files.hides(spec.baseDirectory(), file)))
            .toList();
    headers.forEach(file -> files.require("<headers>", file));
    List<Path> folders =
        Stream.of(tree.roots(), tree.headerRoots(), portable.searched())
            .<Path>flatMap(Collection::stream)
            .filter(files::isOwn)
            .toList();
    List<Path> starts =
        Stream.of(sources(), headers, portable.named())
            .<Path>flatMap(Collection::stream)
            .filter(files::isOwn)
            .toList();
    IncludeScanner.Reach reach =
        new IncludeScanner(inputs, spec.baseDirectory(), folders, Set.of()).reach(starts, Set.of());
    Stream.concat(reach.files().stream(), reach.probed().stream())
        .sorted()
        .forEach(file -> files.require("an #include", file));
    boolean computed =
        reach.files().stream().anyMatch(file -> Directives.of(inputs, file).computedInclude());
    for (Path file : module.build().filesRead(step -> !step.compilations().isEmpty())) {
      if (!isSupplied(module, file)
          && (files.isOwn(file)
              || (computed
                  && (file.startsWith(module.checkout())
                      || file.startsWith(FileTrees.parent(spec.baseDirectory())))))) {
        inputs.dependOn(file);
        files.require("an #include", file);
      }
    }
  }

  /**
   * Whether a consumer gets its own copy of a file, from a dependency, a build or its toolchain.
   */
  private boolean isSupplied(Publisher module, Path file) {
    if (file.startsWith(spec.buildDirectory().resolve("prefix"))
        || FileTrees.slashed(file)
            .matches(
                "(?s).*/(\\.cache/linkstage|" + Pattern.quote(spec.systemDirectory()) + ")/.*")) {
      return true;
    }
    for (Built variant : module.built()) {
      Toolchain toolchain = module.build().toolchain(variant.library().variant());
      Stream<Path> ofToolchain =
          spec.tools().cc() == null && spec.tools().toolchains().isEmpty()
              ? Stream.empty()
              : Stream.concat(
                  Stream.ofNullable(toolchain.sysroot()),
                  toolchain.libraryDirs().stream().map(folder -> folder.resolve("..").normalize()));
      Stream<Path> ofLibraries =
          variant.libraries().libraries().stream()
              .flatMap(
                  library ->
                      Stream.concat(
                          library.includeDirs().stream(),
                          library.files().stream().map(LibraryFile::source)));
      if (Stream.concat(ofToolchain, ofLibraries)
          .anyMatch(
              folder -> file.startsWith(folder) && !spec.baseDirectory().startsWith(folder))) {
        return true;
      }
    }
    return false;
  }
}
