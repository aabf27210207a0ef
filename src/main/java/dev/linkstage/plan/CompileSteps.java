package dev.linkstage.plan;

import dev.linkstage.model.Language;
import dev.linkstage.model.Library;
import dev.linkstage.model.Os;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.model.spec.Settings;
import dev.linkstage.plan.context.Compilation;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.plan.modules.ModuleSteps;
import dev.linkstage.plan.modules.ProvidedModules;
import dev.linkstage.plan.source.IncludeScanner;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Sha256;
import dev.linkstage.toolchain.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Adds the compile actions of a library and its programs. Each source waits only for the generated
 * files that it includes. Sources that use C++ modules go to {@link ModuleSteps} as one batch,
 * because their build order depends on the scans of all of them.
 */
final class CompileSteps {

  private final Planning planning;
  private final VariantContext context;
  private final List<Part> parts = new ArrayList<>();
  private final List<PlannedSource> units = new ArrayList<>();
  private final Set<Path> modularParts = new HashSet<>();
  private final HeaderChoice headerChoice;
  private final Set<PrecompiledHeader> headers = new LinkedHashSet<>();
  private @Nullable ModuleSteps modules;

  CompileSteps(Planning planning, VariantContext context) {
    this.planning = planning;
    this.context = context;
    headerChoice = new HeaderChoice(planning, context);
  }

  /** Registers a part and returns its object files. The library must be added first. */
  List<Path> add(Part part) {
    parts.add(part);
    IdentityHashMap<Settings, CompileOptions> options = new IdentityHashMap<>();
    List<PlannedSource> singles = new ArrayList<>();
    for (Map.Entry<Path, Settings> entry : part.sources().entrySet()) {
      Path source = entry.getKey();
      if (Part.language(source) != Language.RESOURCE
          || context.variant().arch().os() == Os.WINDOWS) {
        CompileOptions shared =
            options.computeIfAbsent(
                entry.getValue(),
                settings -> new CompileOptions(planning, context, part, settings));
        singles.add(new PlannedSource(part, source, object(part, source), shared, null));
      }
    }
    Set<Path> objects = new LinkedHashSet<>();
    for (PlannedSource unit : singles) {
      PrecompiledHeader header =
          unit.options().settings().precompiledHeader() == null
                  || unit.usesModules(unit.reach(Set.of()))
              ? null
              : headerChoice.of(part, unit.options(), unit.source());
      units.add(unit.with(header));
      objects.add(unit.object());
      if (header != null) {
        headers.add(header);
        header.object().ifPresent(objects::add);
      }
    }
    return List.copyOf(objects);
  }

  /**
   * Adds the compile actions of all registered parts to their graphs, and returns whether any may
   * use C++ modules.
   */
  boolean finish() {
    List<PlannedSource> modular = addPlain();
    if (!modular.isEmpty()) {
      afterGenerated(modular, Set.of(), ready -> compileModular(modular, ready));
    }
    return !modular.isEmpty();
  }

  /** Adds the compiles of sources that cannot use modules, and returns the remaining units. */
  private List<PlannedSource> addPlain() {
    // Drop the sets of scanned files: for thousands of sources they would fill the heap.
    List<IncludeScanner.Reach> reaches =
        units.stream()
            .map(unit -> unit.reach(Set.of()))
            .map(
                reach ->
                    new IncludeScanner.Reach(
                        reach.generated(), Set.of(), reach.probed(), reach.modular()))
            .toList();
    for (int i = 0; i < units.size(); i++) {
      PlannedSource unit = units.get(i);
      if (unit.usesModules(reaches.get(i))) {
        modularParts.add(unit.part().folder());
      }
    }
    for (PrecompiledHeader header : headers) {
      header.settle(needsModulesStandard(header.part()));
      precompile(header, Set.of());
    }
    List<PlannedSource> modular = new ArrayList<>();
    List<PlannedSource> sharing = new ArrayList<>();
    for (int i = 0; i < units.size(); i++) {
      PlannedSource unit = units.get(i);
      IncludeScanner.Reach reach = reaches.get(i);
      if (unit.isCxx()
          && (reach.modular() || (!reach.generated().isEmpty() && mayUseModules(unit.part())))) {
        modular.add(unit);
      } else if (unit.hasAutomaticHeader()
          || (Boolean.TRUE.equals(unit.options().settings().unity()) && !unit.usesModules(reach))) {
        sharing.add(unit);
      } else if (reach.generated().isEmpty()) {
        compile(unit, reach);
      } else {
        afterGenerated(List.of(unit), Set.of(), ready -> compile(unit, unit.reach(ready)));
      }
    }
    for (List<PlannedSource> batch : SharedCompiles.batches(context, sharing)) {
      afterGenerated(batch, Set.of(), ready -> compileShared(batch, ready));
    }
    return modular;
  }

  private void compileShared(List<PlannedSource> batch, Set<Path> ready) {
    PlannedSource first = batch.get(0);
    if ((batch.size() == 1 && !first.hasAutomaticHeader())
        || batch.stream().anyMatch(unit -> unit.usesModules(unit.reach(ready)))) {
      batch.forEach(unit -> compile(unit, unit.reach(ready)));
    } else {
      new SharedCompiles(context, first, ready, needsModulesStandard(first.part())).add(batch);
    }
  }

  List<Path> objectsOf(Path source) {
    return units.stream()
        .filter(unit -> unit.source().equals(source))
        .map(PlannedSource::object)
        .toList();
  }

  List<Path> sources() {
    return units.stream().map(PlannedSource::source).toList();
  }

  /** Adds the scanned C++ modules to the library. Call this after the graph has run. */
  Library describe(Library library, Function<Path, List<Path>> reads) {
    return modules == null ? library : modules.describe(library, reads);
  }

  private boolean mayUseModules(Part part) {
    return !modularParts.isEmpty()
        || !ProvidedModules.names(context, part.links().libraries()).isEmpty();
  }

  /**
   * Defers {@code next} until all generated files that the units include exist. Rescans after each
   * wait, because a generated file may include others.
   */
  private void afterGenerated(
      List<PlannedSource> waiting, Set<Path> ready, Consumer<Set<Path>> next) {
    Set<Path> needed = new TreeSet<>(ready);
    waiting.forEach(unit -> needed.addAll(unit.reach(ready).generated()));
    if (needed.size() == ready.size()) {
      next.accept(ready);
      return;
    }
    PlannedSource first = waiting.get(0);
    first
        .part()
        .graph()
        .defer(
            "compile " + context.show(first.source()),
            List.copyOf(needed),
            waiting.stream().map(PlannedSource::object).toList(),
            () -> afterGenerated(waiting, needed, next));
  }

  private void compile(PlannedSource unit, IncludeScanner.Reach reach) {
    if (unit.isCxx() && reach.modular()) {
      throw LinkstageException.of(
          "%s uses C++ modules only through a generated file, which Linkstage cannot detect before the build. Give the generated source the extension .cppm, or put the import in a source of your own.",
          context.show(unit.source()));
    }
    // Only SharedCompiles checks that the automatic header is safe for a source.
    PlannedSource alone = unit.hasAutomaticHeader() ? unit.with(null) : unit;
    unit.part().graph().add(alone.action(context, reach, needsModulesStandard(unit.part())));
  }

  private boolean needsModulesStandard(Part part) {
    return modularParts.contains(part.folder())
        || (parts.get(0).program() == null && modularParts.contains(parts.get(0).folder()));
  }

  /** Adds a header's compile, once the generated files that it includes exist. */
  private void precompile(PrecompiledHeader header, Set<Path> ready) {
    IncludeScanner.Reach reach = header.reach(ready);
    if (ready.containsAll(reach.generated())) {
      header.addActions(reach);
    } else {
      header
          .part()
          .graph()
          .defer(
              "precompile a header",
              List.copyOf(reach.generated()),
              header.outputs(),
              () -> precompile(header, reach.generated()));
    }
  }

  private void compileModular(List<PlannedSource> modular, Set<Path> ready) {
    Map<Path, List<Compilation>> byPart = new HashMap<>();
    for (PlannedSource unit : modular) {
      IncludeScanner.Reach reach = unit.reach(ready);
      if (reach.modular()) {
        byPart
            .computeIfAbsent(unit.part().folder(), unused -> new ArrayList<>())
            .add(
                PlannedSource.compilation(
                    unit.options().modular(unit.source(), unit.object()), reach));
      } else {
        compile(unit, reach);
      }
    }
    if (byPart.isEmpty()) {
      return;
    }
    ModuleSteps steps = new ModuleSteps(context);
    modules = steps;
    Part first = parts.get(0);
    steps.addLibrary(
        first.graph(),
        first.links().libraries(),
        first.program() == null ? byPart.getOrDefault(first.folder(), List.of()) : List.of());
    for (Part part : parts) {
      List<Compilation> compilations = byPart.get(part.folder());
      if (part.program() != null && compilations != null) {
        steps.addProgram(
            part.graph(),
            FileTrees.name(FileTrees.parent(part.folder())) + "/" + part.program(),
            part.links().libraries(),
            compilations);
      }
    }
  }

  /**
   * The object path mirrors the source's path in the module. Generated and external sources go in a
   * folder named by a hash.
   */
  private Path object(Part part, Path source) {
    ModuleSpec spec = context.spec();
    boolean generated = source.startsWith(spec.buildDirectory());
    String name =
        FileTrees.name(source)
            + Platform.of(context.variant().arch()).objectExtension(Part.language(source));
    Optional<Path> downloads = context.anchors().downloadRoot().filter(source::startsWith);
    if (!generated && downloads.isEmpty() && source.startsWith(spec.baseDirectory())) {
      return part.folder().resolve(spec.baseDirectory().relativize(source)).resolveSibling(name);
    }
    Path folder = FileTrees.parent(source);
    Optional<Path> root =
        generated ? downloads.or(() -> Optional.of(spec.buildDirectory())) : downloads;
    String key = root.map(top -> FileTrees.relative(top, folder)).orElse(folder.toString());
    return part.folder().resolve("_" + Sha256.of(key).substring(0, 8)).resolve(name);
  }
}
