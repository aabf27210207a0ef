package dev.linkstage.abi;

import dev.linkstage.abi.Headers.Coverage;
import dev.linkstage.abi.Headers.Header;
import dev.linkstage.bindings.api.HeaderModel;
import dev.linkstage.bindings.read.LibraryReader;
import dev.linkstage.link.Usage;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Built;
import dev.linkstage.model.Language;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Role;
import dev.linkstage.model.Standards;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.toolchain.CompileRequest;
import dev.linkstage.toolchain.Toolchain;
import dev.linkstage.toolchain.Toolchains;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a library's headers as its consumers compile them, with the toolchain of the module that is
 * being built. The result is kept in the shared cache.
 *
 * @param defines macros beyond the library's public ones
 */
public record InterfaceReader(
    ModuleSpec spec, Toolchains toolchains, SharedCache cache, List<String> defines, Log log) {
  static final int MOST_HEADERS = 1000;
  private static final int MOST_C_COMPILES = 400;
  private static final int MOST_CXX_COMPILES = 40;
  private static final Set<String> OF_CXX = Set.of("class", "namespace", "template", "virtual");

  Headers read(Built built) {
    Library library = built.library();
    Usage usage =
        Usage.of(List.of(Link.to(library.target())), built.libraries().plus(List.of(library)));
    List<LibraryFile> files =
        Stream.of(Role.HEADER, Role.GENERATED, Role.MODULE_SOURCE)
            .flatMap(role -> library.files(role).stream())
            .sorted(Comparator.comparing(LibraryFile::name))
            .toList();
    Path folder = spec.stateDirectory().resolve("abi-" + UUID.randomUUID());
    Usage none = new Usage(List.of(), List.of(), List.of(), List.of());
    String key =
        RecordCodec.digest(
            files,
            library.variant(),
            usage.includeDirs(),
            usage.defines(),
            usage.flags(Language.C),
            usage.flags(Language.CXX),
            defines,
            standard(usage, Language.C),
            standard(usage, Language.CXX),
            reader(library, none, Language.C, folder, Inputs.MACHINE).identity());
    Set<String> exported = Exports.names(library);
    try {
      return new Memo(
              "interface of " + library.coordinates(),
              cache.use(SharedCache.Bucket.INTERFACES, key),
              log,
              key,
              exported)
          .get(Headers.class, inputs -> read(library, usage, files, exported, folder, inputs));
    } finally {
      FileTrees.delete(folder);
    }
  }

  private Headers read(
      Library library,
      Usage usage,
      List<LibraryFile> files,
      Set<String> exported,
      Path folder,
      Inputs inputs) {
    Arch arch = library.variant().arch();
    String limit =
        !LibraryReader.supports(arch)
            ? "Linkstage reads no types for " + arch
            : files.size() > MOST_HEADERS
                ? "the library has more than " + MOST_HEADERS + " headers"
                : null;
    List<HeaderFile> all = new ArrayList<>();
    Set<String> words = new HashSet<>();
    Map<String, Header> found = new TreeMap<>();
    for (LibraryFile file : files) {
      Path path = file.source().normalize();
      HeaderFile one = HeaderFile.parse(file.name(), path, Latin1.of(inputs.readAll(path)));
      one.words().forEach(words::add);
      if (limit == null) {
        all.add(one);
      } else {
        found.put(one.name(), unread(one, limit));
      }
    }
    if (limit != null) {
      return new Headers(HeaderModel.EMPTY, Map.of(), found, words);
    }

    LibraryReader c = reader(library, usage, Language.C, folder, inputs);
    HeaderOrder order =
        new HeaderOrder(
            c, all.stream().filter(one -> one.name().endsWith(".h")).toList(), MOST_C_COMPILES);
    LibraryReader.Reading reading = c.read(order.order(), paths(all));
    words.addAll(reading.model().words());
    // A library may install one header under two names, and the compiler then sees only the first.
    Map<String, Set<Integer>> active = new HashMap<>();
    all.forEach(
        one ->
            active
                .computeIfAbsent(one.digest(), unused -> new HashSet<>())
                .addAll(reading.activeLines().getOrDefault(one.path(), Set.of())));
    Set<Path> reached = Set.copyOf(c.included(order.order()));
    Set<String> inner = HeaderOrder.includedByOthers(all);
    List<HeaderFile> cxx = new ArrayList<>();
    for (HeaderFile one : all) {
      List<HeaderFile.Line> hidden =
          one.besides(active.getOrDefault(one.digest(), Set.of())).toList();
      boolean isC = reached.contains(one.path());
      if (isC) {
        found.put(
            one.name(),
            new Header(Coverage.C, one.digest(), HeaderFile.digest(hidden.stream()), ""));
      } else {
        found.put(
            one.name(),
            inner.contains(FileTrees.name(one.path())) && !library.needsCxxRuntime()
                ? new Header(Coverage.UNUSED, one.digest(), "", "")
                : unread(
                    one, one.name().endsWith(".h") ? order.refusal(one) : "it is not a C header"));
      }
      if (isC
          ? hidden.stream().flatMap(line -> line.tokens().stream()).anyMatch(OF_CXX::contains)
          : one.isNamedAsCxx() || one.name().endsWith(".h")) {
        cxx.add(one);
      }
    }
    Map<String, Map<String, String>> classes = Map.of();
    if (!cxx.isEmpty()) {
      try {
        Set<String> asked =
            exported.stream()
                .filter(name -> !reading.model().values().containsKey(name))
                .filter(name -> words.containsAll(List.of(name.split("::", -1))))
                .collect(Collectors.toSet());
        classes =
            classes(reader(library, usage, Language.CXX, folder, inputs), cxx, all, asked, found);
      } catch (LinkstageException e) {
        // A machine that builds only C may have no C++ compiler. The headers then stay unread.
        log.warn(
            "The C++ headers of %s were not read. %s"
                .formatted(library.coordinates(), e.getMessage()));
        inputs.markUncacheable();
      }
    }
    return new Headers(reading.model(), classes, found, words);
  }

  /** Reads the C++ headers, and records in {@code found} which of them compile. */
  private Map<String, Map<String, String>> classes(
      LibraryReader reader,
      List<HeaderFile> cxx,
      List<HeaderFile> all,
      Set<String> names,
      Map<String, Header> found) {
    HeaderOrder order = new HeaderOrder(reader, cxx, MOST_CXX_COMPILES);
    Set<Path> own = paths(cxx);
    Map<String, Map<String, String>> classes =
        ClassLayouts.read(
            reader.readCxx(order.order(), names),
            file -> own.contains(spec.baseDirectory().resolve(file).normalize()));
    for (HeaderFile one : all) {
      found.computeIfPresent(
          one.name(),
          (name, known) ->
              known.coverage() == Coverage.C
                  ? known
                  : order.reaches(one)
                      ? new Header(Coverage.CXX, one.digest(), "", "")
                      : one.isNamedAsCxx() ? unread(one, order.refusal(one)) : known);
    }
    return classes;
  }

  private static Set<Path> paths(List<HeaderFile> headers) {
    return headers.stream().map(HeaderFile::path).collect(Collectors.toSet());
  }

  private static Header unread(HeaderFile file, String reason) {
    return new Header(Coverage.UNREAD, file.digest(), "", reason);
  }

  private LibraryReader reader(
      Library library, Usage usage, Language language, Path folder, Inputs inputs) {
    Toolchain toolchain = toolchains.forVariant(library.variant());
    String least = standard(usage, language);
    String standard =
        least != null && Standards.isOlder(toolchain.defaultStandard(language), least)
            ? least
            : null;
    return new LibraryReader(
        library.variant().arch(),
        toolchain,
        spec.baseDirectory(),
        folder,
        (source, object) ->
            new CompileRequest(
                language == Language.CXX ? source.resolveSibling("classes.cpp") : source,
                language,
                object,
                usage.includeDirs(),
                Stream.concat(usage.defines().stream(), defines.stream()).toList(),
                // The optimizer would spend most of the time, on probes that never run.
                Stream.concat(usage.flags(language).stream(), Stream.of("-O0")).toList(),
                standard,
                Map.of()),
        inputs);
  }

  private @Nullable String standard(Usage usage, Language language) {
    String least =
        language == Language.C ? spec.settings().cStandard() : spec.settings().cxxStandard();
    for (Library library :
        usage.visible().stream()
            .filter(Library.class::isInstance)
            .map(Library.class::cast)
            .toList()) {
      least = Standards.later(least, library.consumerNeeds().standard(language));
    }
    return least;
  }
}
