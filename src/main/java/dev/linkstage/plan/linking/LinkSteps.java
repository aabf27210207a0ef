package dev.linkstage.plan.linking;

import dev.linkstage.engine.Action;
import dev.linkstage.engine.Graph;
import dev.linkstage.layout.RunPaths;
import dev.linkstage.link.LinkPlan;
import dev.linkstage.link.LinkPlanner;
import dev.linkstage.link.Offers;
import dev.linkstage.link.Planned;
import dev.linkstage.link.RuntimeNeeds;
import dev.linkstage.model.Command;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Language;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Origin;
import dev.linkstage.model.Role;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.LinkSpec;
import dev.linkstage.plan.context.LibraryLookups;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.plan.release.ShippedBinaries;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Sha256;
import dev.linkstage.toolchain.ExportList;
import dev.linkstage.toolchain.LinkRequest;
import dev.linkstage.toolchain.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Adds the archive and link actions of one variant to a graph. */
public final class LinkSteps {
  /** Flags that link a library's objects as a dummy program, keeping every symbol reference. */
  private static final List<String> AS_PROGRAM =
      List.of("-Wl,--defsym=main=_start", "-Wl,--export-dynamic", "-Wl,--allow-shlib-undefined");

  private final VariantContext context;
  private final Graph graph;
  private final LinkSpec spec;
  private final Platform platform;

  public LinkSteps(VariantContext context, Graph graph) {
    this.context = context;
    this.graph = graph;
    this.spec = context.spec().linking();
    this.platform = Platform.of(context.variant().arch());
  }

  /** Adds the actions for each kind, and returns the library with its files and link history. */
  public Library addLibrary(Library described, List<Path> objects, Libraries libraries) {
    Library library = withLinkedFiles(described, libraries);
    if (!objects.isEmpty() && spec.kinds().contains(Kind.STATIC)) {
      LibraryFile archive = file(Role.STATIC, platform.staticName(library.name()));
      Command command = context.toolchain().archive(archive.source(), objects);
      graph.add(
          Action.command("archive " + archive.name(), command)
              .reusable(() -> context.reuseOfLink(command, Language.C))
              .inputs(objects)
              .outputs(List.of(archive.source())));
      library = library.plusFiles(List.of(archive));
    }
    // A library with no objects only forwards its links, unless it wraps whole archives as a
    // shared-only or end-of-chain library.
    boolean wraps =
        (spec.endOfChain() || spec.kinds().equals(Set.of(Kind.SHARED)))
            && library.links().stream().anyMatch(Link::wholeArchive);
    return spec.kinds().contains(Kind.SHARED) && (!objects.isEmpty() || wraps)
        ? addShared(withPossibleModes(library), objects, libraries)
        : library;
  }

  /** Adds to a prebuilt library the runtimes and link history that its binaries show. */
  public Library describePrebuilt(Library scanned, Libraries libraries) {
    return PrebuiltLinks.describe(
        context, withLinkedFiles(scanned, libraries), libraries, this::withPossibleModes);
  }

  /**
   * Links a program, test or tool, and returns the files that ship with it, such as the compiler's
   * runtime.
   */
  public List<LibraryFile> addProgram(
      Path output,
      List<Path> objects,
      Set<Language> languages,
      List<Link> links,
      Libraries libraries) {
    String name = FileTrees.name(output);
    boolean fullyStatic = context.toolchain().linksStatically(spec.linkFlags());
    LinkPlan plan =
        LinkPlanner.program(name, links, libraries, fullyStatic ? Kind.STATIC : spec.prefer());
    List<LinkPlan> plugins = RuntimeNeeds.plugins(name, links, libraries);
    StartChecks checks = new StartChecks(context, name, plan);
    if (fullyStatic) {
      checks.requireNothingShared();
    }
    for (LinkPlan plugin : plugins) {
      checks.requireProvided(plugin);
      new StartChecks(context, name, plugin).requireLoadedNames();
    }
    PlannedInputs line = new PlannedInputs(context, plan, fullyStatic);
    // The module's programs may directly call the shared libraries that its library links.
    line.addIfUsed(plan.loadedBy(context.spec().coordinates().target()));
    Set<Language> runtimes = line.runtimes(languages);
    if (sanitizerIsInProgram(languages)) {
      // The program's sanitizer runtime must cover the languages of its shared libraries too.
      Libraries.of(plan.loaded()).libraries().forEach(loaded -> runtimes.addAll(loaded.runtimes()));
    }
    List<LibraryFile> compilerFiles = RuntimeCopies.compilerFiles(context, runtimes);
    RuntimeCopies copies =
        new RuntimeCopies(
            context,
            output,
            Stream.concat(Stream.of(plan), plugins.stream()).toList(),
            compilerFiles);
    copies.addTo(graph);
    Set<String> runPaths = new LinkedHashSet<>(runPaths(Role.PROGRAM, plan, plugins));
    if (platform.allowsUndefined()) {
      copies
          .folders()
          .forEach(folder -> runPaths.add(FileTrees.relative(FileTrees.parent(output), folder)));
    }
    List<String> flags =
        new ArrayList<>(LinkFlags.of(context, checks, plan, objects, runtimes, spec.linkFlags()));
    boolean servesPlugins =
        plugins.stream()
            .flatMap(plugin -> plugin.line().stream())
            .anyMatch(Planned::calledByShared);
    if ((spec.symbolsFromHost() || servesPlugins) && platform.allowsUndefined()) {
      flags.add("-rdynamic");
    }
    String hash = Sha256.of(FileTrees.relative(context.spec().buildDirectory(), output));
    Path scratch = context.scratch("link").resolve(name + "-" + hash.substring(0, 8));
    LinkRequest request =
        new LinkRequest(
            output,
            null,
            objects,
            line.inputs(),
            runtimes,
            fullyStatic ? List.of() : List.copyOf(runPaths),
            copies.folders(),
            flags,
            scratch);
    graph.add(
        link("link", request, line, new UndefinedSymbols(context, plan, libraries, false))
            .after(copies.files())
            .after(addSymbolChecks(plan, request, true)));
    checkBubbledSymbols(plan, request);
    for (int i = 0; platform == Platform.ELF && i < plugins.size(); i++) {
      SymbolOwners.addCheck(
          context,
          graph,
          plan.withPlugin(plugins.get(i)),
          request,
          true,
          name + " with its plugin " + (i + 1));
    }
    boolean installed = output.startsWith(context.folder(Role.PROGRAM));
    return installed
        ? Stream.concat(
                compilerFiles.stream(),
                DebugBundles.add(context, graph, Role.PROGRAM_DWARF, request, line).stream())
            .toList()
        : compilerFiles;
  }

  /** Adds the checks that read a link's inputs, and returns the files that they write. */
  private List<Path> addSymbolChecks(LinkPlan plan, LinkRequest request, boolean isFinal) {
    return Stream.concat(
            SymbolOwners.addCheck(
                context, graph, plan, request, isFinal, FileTrees.name(request.output()))
                .stream(),
            ZigExceptions.addCheck(context, graph, plan, request).stream())
        .toList();
  }

  /** The module's own programs are planned before the rest of its {@link Origin} is known. */
  private Library withRuntimesInside(Library library, Set<Language> runtimes) {
    return runtimes.contains(Language.CXX) && context.toolchain().isZig()
        ? library.withOrigin(
            new Origin(List.of(), List.of(), context.toolchain().embeddedRuntimes(true)))
        : library;
  }

  private void checkBubbledSymbols(LinkPlan plan, LinkRequest request) {
    if (platform == Platform.ELF) {
      BubbledSymbols.addCheck(graph, plan, request);
    }
  }

  private Library addShared(Library library, List<Path> objects, Libraries libraries) {
    if (spec.symbolsFromHost() && !platform.allowsUndefined()) {
      throw new LinkstageException(
          "<symbolsFromHost>: a DLL cannot leave symbols undefined. Move what the plugin calls into a shared library that both it and its host link.");
    }
    LinkPlan plan =
        LinkPlanner.sharedLibrary(library.name(), library.links(), libraries, spec.prefer());
    PlannedInputs line = new PlannedInputs(context, plan, false);
    LibraryFile shared = file(Role.SHARED, platform.sharedName(library.name(), spec.soVersion()));
    Optional<LibraryFile> imports =
        Optional.ofNullable(platform.importName(library.name()))
            .map(name -> file(Role.IMPORT, name));
    boolean bubblesUp = !Offers.handedUp(library, Kind.SHARED).isEmpty();
    Set<Language> runtimes = line.runtimes(library.runtimes());
    StartChecks checks = new StartChecks(context, shared.name(), plan);
    if (!spec.endOfChain()) {
      checks.requireOwnName(spec.linkFlags());
    }
    List<LinkPlan> plugins = RuntimeNeeds.plugins(library.name(), library.links(), libraries);
    LinkRequest.Shared options =
        new LinkRequest.Shared(
            shared.name(),
            imports.map(LibraryFile::source).orElse(null),
            bubblesUp || spec.symbolsFromHost(),
            spec.exportedSymbols());
    LinkRequest request =
        new LinkRequest(
            shared.source(),
            options,
            objects,
            line.inputs(),
            runtimes,
            runPaths(Role.SHARED, plan, plugins),
            List.of(),
            LinkFlags.of(context, checks, plan, objects, runtimes, spec.linkFlags()),
            context.scratch("link").resolve(shared.name()));
    graph.add(
        link("link", request, line, new UndefinedSymbols(context, plan, libraries, true))
            .outputs(imports.map(LibraryFile::source).stream().toList())
            .after(addSymbolChecks(plan, request, spec.endOfChain())));
    checkBubbledSymbols(plan, request);
    if (platform == Platform.MACH_O && context.toolchain().isZig()) {
      ZigExports.addCheck(graph, request, spec.exportedSymbols());
    }
    if ((bubblesUp || sanitizerIsInProgram(runtimes)) && !spec.symbolsFromHost()) {
      addCheck(library, shared.name(), objects, libraries);
    }
    return withRuntimesInside(library, runtimes)
        .plusFiles(
            Stream.of(
                    List.of(shared),
                    imports.stream().toList(),
                    RuntimeCopies.compilerFiles(context, runtimes),
                    DebugBundles.add(context, graph, Role.SHARED_DWARF, request, line))
                .flatMap(List::stream)
                .toList())
        .withLinked(plan.history())
        .withLinkName(platform.linkName(library.name(), spec.soVersion()));
  }

  /**
   * Adds a second link that checks for undefined symbols. The real link must allow them if the
   * library bubbles up a dependency or relies on the program's sanitizer runtime. The check
   * includes those dependencies, so any symbol still undefined is an error. On ELF the check links
   * a program, because bubbled-up code need not be position-independent.
   */
  private void addCheck(Library library, String name, List<Path> objects, Libraries libraries) {
    LinkPlan plan = LinkPlanner.program(library.name(), library.links(), libraries, spec.prefer());
    PlannedInputs line = new PlannedInputs(context, plan, false);
    Path scratch = context.scratch("link").resolve(name + "-check");
    boolean elf = platform == Platform.ELF;
    Set<Language> runtimes = line.runtimes(library.runtimes());
    List<String> own =
        spec.flagsForPrograms().stream()
            .filter(flag -> !elf || !LinkSpec.STATIC_PROGRAM.contains(flag))
            .toList();
    List<String> flags =
        new ArrayList<>(
            LinkFlags.of(
                context, new StartChecks(context, name, plan), plan, objects, runtimes, own));
    if (elf) {
      flags.addAll(AS_PROGRAM);
    }
    LinkRequest request =
        new LinkRequest(
            scratch.resolve(name),
            elf ? null : new LinkRequest.Shared(name, null, false, List.of()),
            objects,
            line.inputs(),
            runtimes,
            List.of(),
            List.of(),
            flags,
            scratch);
    graph.add(link("check", request, line, new UndefinedSymbols(context, plan, libraries, true)));
  }

  private Action link(String verb, LinkRequest asked, PlannedInputs line, UndefinedSymbols hints) {
    LinkRequest request = ShippedBinaries.redirect(context, graph, asked);
    String name = FileTrees.name(request.output());
    Command command = context.toolchain().link(request);
    Action action =
        Action.command(verb + " " + name, command)
            .inputs(request.objects())
            .inputs(context.flagFiles(command, Language.C))
            .outputs(List.of(request.output()))
            .lookups(new LibraryLookups(context, request, command))
            .reusable(
                () ->
                    context
                        .reuseOfLink(command, request.language())
                        .reading(loadedSiblings(request)))
            .onFailure(hints::explain);
    Optional<ExportList> exports = context.toolchain().exportList(request);
    exports.ifPresent(
        list ->
            graph.add(
                Action.task("list exports of " + name, list.identity(), list::write)
                    .inputs(list.inputs())
                    .outputs(List.of(list.file()))));
    return line.addInputsTo(action.inputs(exports.map(ExportList::file).stream().toList()));
  }

  /**
   * The reactor's shared libraries that the linker opens because others need them. The folders of
   * published ones are named by their content.
   */
  private List<Path> loadedSiblings(LinkRequest request) {
    return request.indirectDirs().stream()
        .filter(
            folder ->
                folder.startsWith(context.toolchains().checkout())
                    && !folder.startsWith(context.spec().buildDirectory()))
        .flatMap(folder -> FileTrees.names(folder).stream().sorted().map(folder::resolve))
        .filter(file -> FileTrees.name(file).matches(".*\\.(so(\\.\\d+)*|dylib)"))
        .toList();
  }

  /**
   * On ELF, clang links the sanitizer runtime only into programs, and leaves its symbols undefined
   * in shared libraries.
   */
  private boolean sanitizerIsInProgram(Set<Language> runtimes) {
    boolean sanitized =
        context.variant().grade().isSanitized()
            || spec.linkFlags().stream().anyMatch(flag -> flag.startsWith("-fsanitize="));
    return sanitized
        && platform == Platform.ELF
        && context.toolchain().compiler(Language.linkedAs(runtimes)).equals("clang");
  }

  /**
   * Replaces the bubble-up mode where it cannot work: at the end of a chain, and in a DLL, which
   * cannot have undefined symbols.
   */
  private Library withPossibleModes(Library library) {
    Mode instead =
        spec.endOfChain()
            ? Mode.AUTOMATIC
            : platform.allowsUndefined() ? Mode.BUBBLE_UP : Mode.BOTH;
    return library.withLinks(
        library.links().stream()
            .map(link -> link.mode() == Mode.BUBBLE_UP ? link.withMode(instead) : link)
            .toList());
  }

  /** Adds the files of {@code <path>} links that are published with the library. */
  private Library withLinkedFiles(Library library, Libraries libraries) {
    List<LibraryFile> files = new ArrayList<>();
    for (Link link : library.links()) {
      if (libraries.find(link.target()) instanceof Linkable.LibraryPath path) {
        boolean bundled = link.target() instanceof Target.Bundled;
        if (bundled) {
          files.add(new LibraryFile(Role.BUNDLED, link.target().name(), path.file()));
        }
        // Except on Windows, bundled and runtime files share a folder, so one copy is enough.
        if (!bundled || !platform.allowsUndefined()) {
          files.addAll(RuntimeNeeds.files(path));
        }
      }
    }
    return library.plusFiles(files);
  }

  private List<String> runPaths(Role from, LinkPlan plan, List<LinkPlan> plugins) {
    Set<Variant> variants = new LinkedHashSet<>(List.of(context.variant()));
    for (LinkPlan each : Stream.concat(Stream.of(plan), plugins.stream()).toList()) {
      for (Planned item : each.line()) {
        if (item.library() instanceof Library library) {
          variants.add(library.variant());
        }
      }
    }
    return RunPaths.of(from, context.variant(), variants);
  }

  private LibraryFile file(Role role, String name) {
    return new LibraryFile(role, name, context.folder(role).resolve(name));
  }
}
