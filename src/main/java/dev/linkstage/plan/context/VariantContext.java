package dev.linkstage.plan.context;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.engine.Action;
import dev.linkstage.engine.Reuse;
import dev.linkstage.layout.Layout;
import dev.linkstage.metadata.ExpandedFlags;
import dev.linkstage.metadata.LinkerSearch;
import dev.linkstage.metadata.Words;
import dev.linkstage.model.Command;
import dev.linkstage.model.Language;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.CompileRequest;
import dev.linkstage.toolchain.IncludeFlags;
import dev.linkstage.toolchain.Toolchain;
import dev.linkstage.toolchain.Toolchains;
import dev.linkstage.toolchain.WrappedTools;
import java.nio.file.Path;
import java.util.List;

/** The toolchain and build folders of one variant of a module. */
public record VariantContext(
    ModuleSpec spec,
    Variant variant,
    Toolchains toolchains,
    Anchors anchors,
    Inputs inputs,
    Log log) {
  /** Created on first use: most builds with a cached plan resolve their links without one. */
  public Toolchain toolchain() {
    return toolchains.forVariant(variant);
  }

  /** The output folder for a role. {@code target} is laid out like an install prefix. */
  public Path folder(Role role) {
    return spec.buildDirectory()
        .resolve(Layout.proposed(spec.systemDirectory()).directory(role, spec.name(), variant));
  }

  /** This variant's folder for intermediate files, such as objects, which are never installed. */
  public Path scratch(String kind) {
    return spec.buildDirectory().resolve(spec.systemDirectory() + "/" + kind + "/" + variant);
  }

  /** Formats a path for a message, relative to the module if it is inside. */
  public String show(Path path) {
    return FileTrees.show(spec.baseDirectory(), path);
  }

  /** The files that the linker would open for these arguments. */
  public List<Path> linkerInputs(List<String> arguments) {
    Path base = spec.baseDirectory();
    return LinkerSearch.run(inputs, arguments, variant.arch(), base, toolchain()::linkerSearch)
        .inputs();
  }

  /** Creates the compile action. C, C++ and assembly compiles also go into the compile database. */
  public Action compile(Compilation compilation, Command command) {
    CompileRequest request = compilation.request();

    ExpandedFlags flags = expand(command.arguments());
    List<Path> named = flagFiles(flags, request.language());
    List<Path> profiles = Profiles.of(inputs, flags, spec.baseDirectory(), request.object());
    boolean cacheable =
        (request.language() == Language.C || request.language() == Language.CXX)
            && !compilation.embeds()
            && profiles.isEmpty()
            && !FlagFiles.targetNativeCpu(flags.words(ExpandedFlags.Tool.DRIVER))
            && (named.isEmpty()
                || !FlagFiles.nameUncachedFile(inputs, flags, spec.baseDirectory()));
    Action action =
        Action.command(
                "compile " + show(request.source()),
                cacheable ? command : command.plusEnvironment(Toolchain.LOCAL_AND_UNCACHED))
            .inputs(List.of(request.source()))
            .inputs(named)
            .inputs(profiles)
            .outputs(List.of(request.object()))
            .after(compilation.after())
            .searchPath(searchPath(request, flags))
            .lookups(new HeaderLookups(this, request))
            .reusable(() -> reuseOfCompile(command.arguments(), request.language()))
            .launcher(cacheable ? toolchains.launcher() : List.of());
    return request.language() == Language.RESOURCE ? action : action.asCompilation();
  }

  /** Tells the engine where an action that preprocesses the request's source looks for files. */
  public Action searching(Action action, CompileRequest request) {
    return action
        .searchPath(searchPath(request, expand(toolchain().compilerArguments(request))))
        .lookups(new HeaderLookups(this, request))
        .reusable(() -> reuseOfCompile(action.arguments(), request.language()));
  }

  private Reuse reuseOfCompile(List<String> arguments, Language language) {
    boolean mapsFolder =
        arguments.stream()
            .anyMatch(word -> word.startsWith("-ffile-prefix-map=" + spec.baseDirectory() + "="));
    return reuse(arguments, language, toolchains.launcher(), mapsFolder);
  }

  /** Whether the shared cache may hold the result of a command that links or archives. */
  public Reuse reuseOfLink(Command command, Language language) {
    return reuse(command.arguments(), language, List.of(), !variant.arch().isMsvc());
  }

  private Reuse reuse(
      List<String> arguments, Language language, List<String> launcher, boolean mapsFolder) {
    return WrappedTools.find(toolchain(), language, launcher, Path.of(arguments.get(0)))
        .map(wrapper -> Reuse.never(wrapper + " is a wrapper, which may read anything"))
        .orElseGet(() -> CommandReuse.of(expand(arguments), mapsFolder));
  }

  /** The macros of the request's command line, as {@code #define} lines. */
  String definitions(CompileRequest request) {
    List<String> words =
        IncludeFlags.preprocessorWords(expand(toolchain().compilerArguments(request)));
    StringBuilder lines = new StringBuilder();
    for (String macro : IncludeFlags.operands(words, List.of("-D", "/D"))) {
      lines.append("#define ").append(macro.replaceFirst("=", " ")).append('\n');
    }
    return lines.toString();
  }

  /** The files that a command's flags name and no depfile lists, such as response files. */
  public List<Path> flagFiles(Command command, Language language) {
    return flagFiles(expand(command.arguments()), language);
  }

  /** The folders that these flags add, also through response files. */
  public List<Path> foldersOf(List<String> flags) {
    return IncludeFlags.folders(expand(flags), List.of(), spec.baseDirectory());
  }

  private List<Path> searchPath(CompileRequest request, ExpandedFlags flags) {
    return request.language() == Language.RESOURCE
        ? request.includeDirs()
        : FlagFiles.searchPath(flags, spec.baseDirectory());
  }

  private List<Path> flagFiles(ExpandedFlags flags, Language language) {
    FlagFiles.checkEncodings(flags, () -> toolchain().compiler(language).equals("gcc"));
    return FlagFiles.unreported(inputs, flags, spec.baseDirectory());
  }

  private ExpandedFlags expand(List<String> arguments) {
    return new ExpandedFlags(
        inputs,
        variant.arch().isMsvc() ? Words.WINDOWS : Words.GNU,
        spec.baseDirectory(),
        arguments);
  }
}
