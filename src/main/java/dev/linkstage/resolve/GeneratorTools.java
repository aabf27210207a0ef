package dev.linkstage.resolve;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Role;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.GeneratorSpec;
import dev.linkstage.plan.GeneratorTool;
import dev.linkstage.plan.GeneratorTool.Program;
import dev.linkstage.plan.GeneratorTool.Source;
import dev.linkstage.plan.GeneratorTool.Use;
import dev.linkstage.plan.ModuleFiles;
import dev.linkstage.plan.PlanRequest;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.plan.linking.ResolvedLinks;
import dev.linkstage.plan.source.SourceTree;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import dev.linkstage.toolchain.Platform;
import dev.linkstage.toolchain.Toolchain;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tool of each generator: in {@code src/build}, at a path, among the dependencies'
 * programs or on PATH. A sibling module may have to build its program for the build machine first.
 */
final class GeneratorTools {
  /** A script's interpreter is not worth building each dependency once more to look for. */
  private static final Pattern INTERPRETER =
      Pattern.compile("(ba|da|z)?sh|env|python[\\d.]*|perl|ruby|g?awk|sed|java|node");

  private final PlanRequest request;
  private final ModuleFiles files;
  private final ToolLinks toolLinks;
  private final Map<Use, GeneratorTool> found = new HashMap<>();
  private final Map<Use, Source> sources = new HashMap<>();

  GeneratorTools(PlanRequest request, ModuleFiles files, ToolLinks toolLinks) {
    this.request = request;
    this.files = files;
    this.toolLinks = toolLinks;
  }

  Map<Use, GeneratorTool> found() {
    return Map.copyOf(found);
  }

  /** Finds the tools that generate for a tool, program or test; null means the library. */
  void findFor(@Nullable String owner, VariantContext consumer, ResolvedLinks links) {
    List<GeneratorSpec> generators = request.spec().sources().generators();
    for (int i = 0; i < generators.size(); i++) {
      if (Objects.equals(generators.get(i).owner(), owner)) {
        add(
            "generators/generator[" + (i + 1) + "]/tool",
            owner,
            generators.get(i).tool(),
            consumer,
            links);
      }
    }
  }

  void add(
      String where,
      @Nullable String owner,
      String name,
      VariantContext consumer,
      ResolvedLinks links) {
    Use use = new Use(consumer.variant(), owner, name);
    if (!found.containsKey(use)) {
      found.put(use, find(where, name, consumer, links));
    }
  }

  private GeneratorTool find(
      String where, String name, VariantContext consumer, ResolvedLinks links) {
    for (SourceTree.Executable tool : files.tree().tools()) {
      if (tool.name().equals(name)) {
        return source(tool, consumer, links);
      }
    }
    if (Anchors.isPath(name)) {
      Path path = consumer.anchors().file(where, name);
      Path program =
          consumer
              .inputs()
              .executable(path)
              .orElseThrow(
                  () ->
                      LinkstageException.of(
                          "%s: %s %s",
                          where,
                          path,
                          consumer.inputs().exists(path)
                              ? "is not executable. Make it executable, or name its interpreter as the tool and pass this file as the first argument."
                              : "does not exist. Correct the path."));
      return Program.at(program);
    }
    Set<String> known = new TreeSet<>();
    files.tree().tools().forEach(tool -> known.add(tool.name()));
    return ofTool(name, consumer, links, known)
        .or(() -> ofDependency(name, consumer, links, known))
        .or(() -> ofExternalForHost(name, consumer, links, known))
        .or(() -> consumer.inputs().which(name).map(Program::at))
        .orElseThrow(
            () ->
                LinkstageException.of(
                    "%s: %s is not a tool in src/build, a dependency's program or a command on PATH. Install it, or give its path.%s",
                    where, Text.quote(name), Nearest.hint(name, known)));
  }

  private Optional<Program> ofTool(
      String name, VariantContext consumer, ResolvedLinks links, Set<String> known) {
    for (Link link : links.tools()) {
      // A sibling module builds the program now, which a cached plan would skip.
      consumer.inputs().markUncacheable();
      Optional<Program> program =
          runnable(
              BuildPrograms.ofTool(request, link, consumer.variant().grade()),
              name,
              consumer,
              known);
      if (program.isPresent()) {
        return program;
      }
    }
    return Optional.empty();
  }

  /**
   * Finds the tool among the dependencies' programs. A dependency whose link is disabled with
   * {@code <when>false</when>} is searched too, so it need not be built for the target.
   */
  private Optional<Program> ofDependency(
      String name, VariantContext consumer, ResolvedLinks links, Set<String> known) {
    Dependencies dependencies = request.dependencies();
    for (Link declared : dependencies.declared()) {
      Link link =
          links.links().stream()
              .filter(other -> other.target().equals(declared.target()))
              .findFirst()
              .orElse(declared);
      if (links.libraries().find(link.target()) instanceof Library taken
          ? program(taken, name, known).isEmpty()
          : !isDisabled(link)) {
        continue;
      }
      Optional<Program> program = forHost(name, link, consumer, known);
      if (program.isPresent()) {
        return program;
      }
    }
    return Optional.empty();
  }

  /**
   * An external project may leave its programs out of a cross build, so only its variant for the
   * build machine shows whether it has this one.
   */
  private Optional<Program> ofExternalForHost(
      String name, VariantContext consumer, ResolvedLinks links, Set<String> known) {
    if (host(consumer).equals(consumer.variant()) || INTERPRETER.matcher(name).matches()) {
      return Optional.empty();
    }
    for (Link link : links.links()) {
      if (link.target() instanceof Target.Dependency
          && links.libraries().find(link.target().whole()) instanceof Library taken
          && (!taken.members().isEmpty()
              || taken.files().stream().noneMatch(file -> file.role().isLinkerInput()))) {
        try {
          Optional<Program> program = forHost(name, Link.to(taken.target()), consumer, known);
          if (program.isPresent()) {
            return program;
          }
        } catch (LinkstageException e) {
          // The dependency may be for the target alone.
          consumer
              .log()
              .warn(
                  "%s is not available for this machine, so the generator %s is not taken from it. Give the tool's path to skip this search. %s"
                      .formatted(taken.name(), Text.quote(name), e.getMessage()));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Program> forHost(
      String name, Link link, VariantContext consumer, Set<String> known) {
    // A sibling module builds the program now, which a cached plan would skip.
    consumer.inputs().markUncacheable();
    return BuildPrograms.find(request, link, consumer.variant().grade())
        .flatMap(found -> runnable(found, name, consumer, known));
  }

  private Optional<Program> runnable(
      BuildPrograms found, String name, VariantContext consumer, Set<String> known) {
    Toolchain host = request.toolchains().forVariant(host(consumer));
    return program(found.library(), name, known)
        .map(
            file ->
                found.needsPrefix()
                    ? found
                        .install(consumer.log())
                        .programs()
                        .get(0)
                        .resolveSibling(FileTrees.name(file))
                    : file)
        .map(file -> Program.built(host, file, found.libraries()).reading(found.data()));
  }

  private boolean isDisabled(Link link) {
    return link.scope() != Scope.TEST
        && request.spec().linking().links().stream()
            .anyMatch(
                declared ->
                    "false".equals(declared.when()) && link.target().isCalled(declared.name()));
  }

  private static Optional<Path> program(Library library, String name, Set<String> known) {
    library.files(Role.PROGRAM).forEach(file -> known.add(file.name()));
    String wanted = Platform.of(library.variant().arch()).programName(name);
    return library.files(Role.PROGRAM).stream()
        .filter(file -> file.name().equals(wanted))
        .map(LibraryFile::source)
        .findFirst();
  }

  /** Resolves a tool in {@code src/build} once per grade, with the tools that generate for it. */
  private Source source(SourceTree.Executable tool, VariantContext consumer, ResolvedLinks links) {
    Use key = new Use(host(consumer), null, tool.name());
    Source source = sources.get(key);
    if (source == null) {
      source = toolLinks.resolve(tool, key.variant(), links);
      // Registered first, so that a cycle of tools ends here, and the engine reports it.
      sources.put(key, source);
      findFor(
          tool.name(),
          request.context(source.spec(), key.variant(), consumer.inputs(), consumer.log()),
          links);
    }
    return source;
  }

  private Variant host(VariantContext consumer) {
    return new Variant(consumer.variant().grade(), request.toolchains().hostArch());
  }
}
