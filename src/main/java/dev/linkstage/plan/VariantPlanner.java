package dev.linkstage.plan;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.engine.Action;
import dev.linkstage.engine.Graph;
import dev.linkstage.metadata.Manifest;
import dev.linkstage.metadata.MetadataFiles;
import dev.linkstage.model.Command;
import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.plan.generate.GeneratorRun;
import dev.linkstage.plan.linking.ExternalPrograms;
import dev.linkstage.plan.linking.LinkSteps;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.plan.release.Provenance;
import dev.linkstage.plan.release.ShippedBinaries;
import dev.linkstage.plan.source.SourceTree;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import dev.linkstage.toolchain.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Plans one variant of a module: the library, the programs and optionally the tests. */
final class VariantPlanner {
  private final Planning planning;
  private final GeneratorSteps generators;
  private final VariantContext context;
  private final Graph graph;
  private final ResolvedLinks links;
  private final CompileSteps compiles;

  private final Resolution.ResolvedVariant resolved;
  private final boolean prebuilt;
  private final boolean external;
  private final Map<String, Path> executables = new LinkedHashMap<>();
  private final List<GeneratorRun> libraryRuns = new ArrayList<>();

  VariantPlanner(
      Planning planning, GeneratorSteps generators, Resolution.ResolvedVariant resolved) {
    this.planning = planning;
    this.generators = generators;
    this.resolved = resolved;
    Variant variant = resolved.start().variant();
    context = planning.context(resolved.checks().applyTo(planning.spec()), variant);
    graph = planning.graph("main", variant);
    prebuilt = !(planning.resolution().source() instanceof LibrarySource.Own);
    external = planning.resolution().source() instanceof LibrarySource.External;
    links = resolved.links();
    compiles = new CompileSteps(planning, context);
  }

  /** Adds the actions to the graph. */
  VariantPlan plan() {
    Library start = resolved.start();
    libraryRuns.addAll(generators.add(context, graph, null));
    libraryRuns.addAll(TemplateSteps.add(context, graph, resolved.checks()));
    Part part =
        new Part(
            null,
            graph,
            context.scratch("os").resolve("library"),
            librarySources(),
            libraryRuns,
            links);
    if (prebuilt && !part.sources().isEmpty()) {
      throw LinkstageException.of(
          "%s: the library also has sources of its own, such as %s. If the other tool compiles them, list them under <excludes>; if not, wrap the %s library in a module of its own.",
          parameter(), context.show(part.sources().keySet().iterator().next()), parameter());
    }
    List<Path> objects = objectsOf(part);
    LinkSteps linkSteps = new LinkSteps(context, graph);
    Library library =
        prebuilt
            ? inBuildFolder(
                start, linkSteps.describePrebuilt(describe(start, part), links.libraries()))
            : linkSteps.addLibrary(describe(start, part), objects, links.libraries());
    if (external) {
      library =
          library.plusFiles(
              ExternalPrograms.addRuntime(context, graph, library, links.libraries()));
    }
    List<ResolvedLinks> allLinks = new ArrayList<>(List.of(links));
    List<TestProgram> tests = List.of();
    if (context.variant().grade().targetsC()) {
      library = addPrograms(library);
      Resolution.Tests wanted = resolved.tests();
      if (wanted != null) {
        allLinks.add(wanted.links());
        tests = addTests(library, objects, wanted);
      }
    }
    boolean mayHaveModules = compiles.finish();
    library =
        new Provenance(context, planning.globs(), links.conditions())
            .addTo(library, links.libraries());
    return new VariantPlan(
        library,
        allLinks,
        tests,
        context.scratch("os"),
        compiles::describe,
        mayHaveModules,
        () -> new ProbeTarget(planning, context, part, compiles, objects));
  }

  /** Tests link the library's object files, so they can call unexported functions. */
  private List<TestProgram> addTests(Library library, List<Path> objects, Resolution.Tests wanted) {
    ResolvedLinks all = wanted.links();
    List<TestProgram> tests = new ArrayList<>();
    Graph part = planning.graph("tests", context.variant());

    for (SourceTree.Executable test : wanted.programs()) {
      String folder = test.spec().directory();
      Path directory =
          folder == null
              ? context.spec().baseDirectory()
              : planning.globs().folder("test " + Text.quote(test.name()) + ", directory", folder);
      Path program = context.scratch("tests").resolve(programName(test));
      Part own = part("tests", part, test, all);
      List<Path> ownObjects = objectsOf(own);
      List<Path> linked = Stream.concat(ownObjects.stream(), objects.stream()).toList();
      List<Link> uses =
          prebuilt
              ? Stream.concat(Stream.of(Link.to(library.target())), all.links().stream()).toList()
              : all.links();
      linkSteps(part, test, library)
          .addProgram(
              program,
              linked,
              library.plusRuntimes(own.languages()).runtimes(),
              uses,
              prebuilt ? all.libraries().plus(List.of(library)) : all.libraries());
      executables.putIfAbsent(test.name(), program);
      Optional<Command> command =
          context
              .toolchain()
              .run(program, test.spec().args(), List.of(context.folder(Role.SHARED)))
              .map(run -> run.plusEnvironment(test.spec().environment()));
      tests.add(
          new TestProgram(
                  test.name(),
                  context.variant(),
                  command.orElse(null),
                  directory,
                  command.isPresent() ? "" : context.toolchain().whyNotRunnable())
              .builtFrom(ownObjects, program, all.libraries(), test.spec().split()));
    }
    return tests;
  }

  /** The outputs of the named source, tool, program or test; empty if nothing matches. */
  List<Path> targets(String only) {
    for (SourceTree.Executable tool : planning.tree().tools()) {
      if (tool.name().equals(only)) {
        return List.of(generators.program(context.variant(), null, only).files().get(0));
      }
    }
    if (executables.containsKey(only)) {
      return List.of(executables.get(only));
    }
    List<Path> found = new ArrayList<>();
    for (CompileSteps steps :
        Stream.concat(Stream.of(compiles), generators.compiles().stream()).toList()) {
      steps.sources().stream()
          .filter(
              source ->
                  Anchors.isAnchored(only)
                      ? source.equals(context.anchors().file("only", only))
                      : source.endsWith(Path.of(only).normalize()))
          .forEach(source -> found.addAll(steps.objectsOf(source)));
    }
    return found;
  }

  private Map<Path, Settings> librarySources() {
    Settings settings = context.spec().settings();
    Map<Path, Settings> sources = Part.sources(planning.tree().library(), libraryRuns, settings);
    for (SourceTree.Group group : planning.tree().groups()) {
      if (links
          .conditions()
          .holds("group " + Text.quote(group.spec().name()) + ", when", group.spec().when())) {
        Settings own = settings.plus(group.spec().settings());
        group.sources().forEach(source -> sources.put(source, own));
      }
    }
    sources.putAll(ProbeTarget.glue(context));
    return sources;
  }

  private Library describe(Library start, Part part) {
    List<LibraryFile> generated = new ArrayList<>(templateHeaders());
    for (GeneratorRun run : libraryRuns) {
      for (Path file : run.outputs()) {
        if (run.spec().isPublic() && Language.isHeader(FileTrees.name(file))) {
          generated.add(
              new LibraryFile(Role.GENERATED, FileTrees.relative(run.folder(), file), file));
        }
      }
    }
    HeaderSteps headers = new HeaderSteps(context, planning.tree());
    List<Path> includeDirs =
        new ArrayList<>(generated.isEmpty() ? List.of() : List.of(context.folder(Role.GENERATED)));
    includeDirs.addAll(headers.addFolders(graph));
    includeDirs.addAll(start.includeDirs());
    return start
        .plusFiles(headers.published())
        .plusFiles(generated)
        .withIncludeDirs(includeDirs)
        .withPublicDefines(
            Stream.concat(
                    start.publicDefines().stream(),
                    planning.spec().sources().publicDefines().stream())
                .toList())
        .withConsumerNeeds(
            start.consumerNeeds().equals(ConsumerNeeds.NONE)
                ? planning.spec().sources().consumerNeeds()
                : start.consumerNeeds().plus(planning.spec().sources().consumerNeeds()))
        .plusRuntimes(part.languages())
        .withLinks(external ? start.links() : links.links());
  }

  /**
   * The public outputs of templates that are not named like headers, and so are not found as such.
   */
  private List<LibraryFile> templateHeaders() {
    return resolved.checks().templates().stream()
        .filter(template -> template.isPublic() && !Language.isHeader(template.name()))
        .map(
            template ->
                new LibraryFile(
                    Role.GENERATED,
                    template.name(),
                    context.folder(Role.GENERATED).resolve(template.name())))
        .toList();
  }

  /** The parameter that has another tool build the library. */
  private String parameter() {
    return external ? "external" : "prebuilt";
  }

  /** The objects that a part's sources compile to, and those that its generators write. */
  private List<Path> objectsOf(Part part) {
    return Stream.concat(compiles.add(part).stream(), GeneratedObjects.add(context, part).stream())
        .toList();
  }

  /**
   * Copies prebuilt binaries into the build folder, so that metadata files are never written into
   * the other tool's workspace.
   */
  private Library inBuildFolder(Library scanned, Library found) {
    Stream.of(Kind.values())
        .flatMap(kind -> found.linkerInput(kind).stream())
        .flatMap(
            file ->
                MetadataFiles.find(context.inputs(), file.source(), found.variant().arch())
                    .stream())
        .filter(file -> !Manifest.read(context.inputs(), file).isEmpty())
        .findFirst()
        .map(context::show)
        .map(
            file ->
                file
                    + " lists C++ modules, which a prebuilt library does not publish. Build their sources as this module's own, or link the library by its <path>.")
        .ifPresent(context.log()::warn);
    List<LibraryFile> files = new ArrayList<>();
    for (LibraryFile file : found.files()) {
      if (file.role().isLinkerInput()
          || scanned.files(Role.RUNTIME).contains(file)
          || (file.role() == Role.PROGRAM && external)) {
        Path shipped = context.folder(file.role()).resolve(file.name());
        Path copy = ShippedBinaries.redirect(context, graph, file.role(), shipped);
        graph.add(
            Action.task("copy " + file.name(), "", () -> FileTrees.copy(file.source(), copy))
                .inputs(List.of(file.source()))
                .outputs(List.of(copy)));
        files.add(new LibraryFile(file.role(), file.name(), shipped));
      } else {
        files.add(file);
      }
    }
    return found.withFiles(files);
  }

  private Library addPrograms(Library library) {
    Libraries reachable = links.libraries().plus(List.of(library));
    List<LibraryFile> files = new ArrayList<>();
    for (SourceTree.Executable source : planning.tree().programs()) {
      Path program = context.folder(Role.PROGRAM).resolve(programName(source));
      Part part = part("programs", graph, source, links);
      files.add(new LibraryFile(Role.PROGRAM, programName(source), program));
      files.addAll(
          linkSteps(graph, source, library)
              .addProgram(
                  program,
                  objectsOf(part),
                  part.languages(),
                  List.of(Link.to(library.target())),
                  reachable));
      executables.put(source.name(), program);
    }
    return library.plusFiles(files);
  }

  private Part part(String kind, Graph into, SourceTree.Executable source, ResolvedLinks uses) {
    List<GeneratorRun> own = generators.add(context, into, source.name());
    return new Part(
        source.name(),
        into,
        context.scratch("os").resolve(kind + "/" + source.name()),
        Part.sources(
            source.sources(), own, context.spec().settings().plus(source.spec().settings())),
        Stream.concat(own.stream(), libraryRuns.stream()).toList(),
        uses);
  }

  private LinkSteps linkSteps(Graph into, SourceTree.Executable source, Library library) {
    ModuleSpec spec = context.spec();
    List<String> common =
        library.file(Role.SHARED).isPresent()
            ? spec.linking().flagsForPrograms()
            : spec.linking().linkFlags();
    List<String> flags =
        Stream.concat(common.stream(), source.spec().linkFlags().stream()).toList();
    ModuleSpec flagged = spec.withLinking(spec.linking().withLinkFlags(flags));
    return new LinkSteps(planning.context(flagged, context.variant()), into);
  }

  private String programName(SourceTree.Executable source) {
    return Platform.of(context.variant().arch()).programName(source.name());
  }
}
