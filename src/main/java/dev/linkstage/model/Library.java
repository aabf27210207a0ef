package dev.linkstage.model;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One variant of a library, as consumers see it, whether freshly built, prebuilt, downloaded or
 * found in a prefix.
 *
 * @param includeDirs the current location of the public headers
 * @param runtimes the languages whose runtime libraries the objects need
 * @param links the library's dependencies, without test-scoped links
 * @param linked the libraries that the shared library was linked with
 * @param linkName the name that {@code -lNAME} finds, if no file here has it: {@code libx.so} for
 *     {@code libx.so.1}
 * @param headerSubfolders the folders, relative to the root of the headers, that go on a consumer's
 *     include path; {@code .} is the root itself
 * @param members the libraries that an external project installed; empty for any other module
 * @param headerDigest a digest of the public headers and defines; null if it has not been recorded
 * @param compiledAgainst the libraries whose headers its code was compiled with
 * @param servesEveryGrade whether an external project that has no code is the same in other grades
 * @param features its own set, and the sets of the libraries that it was built with
 */
public record Library(
    Coordinates coordinates,
    String name,
    Variant variant,
    List<LibraryFile> files,
    List<Path> includeDirs,
    List<String> publicDefines,
    Set<Language> runtimes,
    List<Link> links,
    List<Linked> linked,
    @Nullable String linkName,
    List<ModuleUnit> modules,
    ConsumerNeeds consumerNeeds,
    List<String> headerSubfolders,
    List<Member> members,
    Origin origin,
    @Nullable String headerDigest,
    List<CompiledAgainst> compiledAgainst,
    boolean servesEveryGrade,
    LibraryFeatures features)
    implements Linkable {
  /** The usual value of {@link #headerSubfolders}. */
  public static final List<String> HEADER_ROOT = List.of(".");

  public Library {
    files = List.copyOf(files);
    includeDirs = List.copyOf(includeDirs);
    publicDefines = List.copyOf(publicDefines);
    runtimes = Language.withRuntime(runtimes);
    links = List.copyOf(links);
    linked = List.copyOf(linked);
    modules = List.copyOf(modules);
    headerSubfolders = List.copyOf(headerSubfolders);
    members = List.copyOf(members);
    compiledAgainst = List.copyOf(compiledAgainst);
  }

  public static Library empty(Coordinates coordinates, String name, Variant variant) {
    return new Library(
        coordinates,
        name,
        variant,
        List.of(),
        List.of(),
        List.of(),
        Set.of(),
        List.of(),
        List.of(),
        null,
        List.of(),
        ConsumerNeeds.NONE,
        HEADER_ROOT,
        List.of(),
        Origin.NONE,
        null,
        List.of(),
        false,
        LibraryFeatures.NONE);
  }

  @Override
  public Target.Dependency target() {
    return coordinates.target();
  }

  /**
   * The available kinds; empty for a header-only library, an alias, or a library that {@link
   * #isSplit}.
   */
  public Set<Kind> kinds() {
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    if (isSplit()) {
      return kinds;
    }
    file(Role.STATIC).ifPresent(file -> kinds.add(Kind.STATIC));
    file(Role.SHARED).ifPresent(file -> kinds.add(Kind.SHARED));
    return kinds;
  }

  public List<LibraryFile> files(Role role) {
    return files.stream().filter(file -> file.role() == role).toList();
  }

  /** The first file with this role. */
  public Optional<LibraryFile> file(Role role) {
    for (LibraryFile file : files) {
      if (file.role() == role) {
        return Optional.of(file);
      }
    }
    return Optional.empty();
  }

  /** The file that goes on a link line for this kind. */
  public Optional<LibraryFile> linkerInput(Kind kind) {
    if (isSplit()) {
      return Optional.empty();
    }
    return kind == Kind.STATIC ? file(Role.STATIC) : file(Role.IMPORT).or(() -> file(Role.SHARED));
  }

  public boolean needsCxxRuntime() {
    return runtimes.contains(Language.CXX);
  }

  public Library withCoordinates(Coordinates other) {
    return copy(draft -> draft.coordinates = other);
  }

  public Library withVariant(Variant other) {
    return copy(draft -> draft.variant = other);
  }

  public Library withFiles(List<LibraryFile> other) {
    return copy(draft -> draft.files = other);
  }

  public Library plusFiles(List<LibraryFile> more) {
    return withFiles(Stream.concat(files.stream(), more.stream()).distinct().toList());
  }

  public Library withIncludeDirs(List<Path> other) {
    return copy(draft -> draft.includeDirs = other);
  }

  public Library withPublicDefines(List<String> other) {
    return copy(draft -> draft.publicDefines = other);
  }

  public Library plusRuntimes(Set<Language> more) {
    return copy(draft -> draft.runtimes.addAll(more));
  }

  public Library withLinks(List<Link> other) {
    return copy(draft -> draft.links = other);
  }

  public Library withOrigin(Origin other) {
    return copy(draft -> draft.origin = other);
  }

  public Library withLinked(List<Linked> other) {
    return copy(draft -> draft.linked = other);
  }

  public Library withLinkName(@Nullable String other) {
    return copy(draft -> draft.linkName = other);
  }

  public Library withModules(List<ModuleUnit> other) {
    return copy(draft -> draft.modules = other);
  }

  public Library withConsumerNeeds(ConsumerNeeds other) {
    return copy(draft -> draft.consumerNeeds = other);
  }

  public Library withHeaderSubfolders(List<String> other) {
    return copy(draft -> draft.headerSubfolders = other);
  }

  public Library withHeaderDigest(String other) {
    return copy(draft -> draft.headerDigest = other);
  }

  public Library withCompiledAgainst(List<CompiledAgainst> other) {
    return copy(draft -> draft.compiledAgainst = other);
  }

  public Library withFeatures(LibraryFeatures other) {
    return copy(draft -> draft.features = other);
  }

  public Library servingEveryGrade() {
    return copy(draft -> draft.servesEveryGrade = true);
  }

  public Library withMembers(List<Member> other) {
    return copy(draft -> draft.members = other);
  }

  /**
   * Whether the library is several libraries, so that a linker takes its {@link #parts} in its
   * place.
   */
  public boolean isSplit() {
    return members.size() > 1;
  }

  /** A library for each member if this one {@link #isSplit}, and otherwise this one alone. */
  public List<Library> parts() {
    if (!isSplit()) {
      return List.of(this);
    }
    Set<Target> kept = links.stream().map(Link::target).collect(Collectors.toSet());
    return members.stream().map(member -> part(member, kept)).toList();
  }

  /** A member loses any link that was taken from the library as a whole. */
  private Library part(Member member, Set<Target> kept) {
    return new Library(
        new Coordinates(
            coordinates.groupId(),
            target().member(member.name()).artifactId(),
            coordinates.version()),
        member.name(),
        variant,
        files.stream()
            .filter(
                file ->
                    file.role() == Role.RUNTIME
                        || (file.role().isLinkerInput() && member.files().contains(file.name())))
            .toList(),
        List.of(),
        List.of(),
        member.needsCxxRuntime() ? Set.of(Language.CXX) : Set.of(),
        member.links().stream()
            .filter(link -> kept.contains(link.target()) || link.target().whole().equals(target()))
            .toList(),
        member.linked(),
        member.linkName(),
        List.of(),
        consumerNeeds,
        HEADER_ROOT,
        List.of(),
        origin,
        null,
        List.of(),
        false,
        LibraryFeatures.NONE);
  }

  /**
   * The folders, relative to the root of the headers or of the generated files, that go on a
   * consumer's include path.
   */
  public List<String> includeSubfolders(Role role) {
    if (file(role).isEmpty()) {
      return List.of();
    }
    if (headerSubfolders.equals(HEADER_ROOT)) {
      return HEADER_ROOT;
    }
    List<LibraryFile> own = files(role);
    return Stream.concat(
            role == Role.GENERATED ? HEADER_ROOT.stream() : Stream.empty(),
            headerSubfolders.stream())
        .filter(
            folder ->
                folder.equals(".")
                    || own.stream().anyMatch(file -> file.name().startsWith(folder + "/")))
        .distinct()
        .toList();
  }

  /** The {@link #includeSubfolders} of a role whose files are laid out under {@code root}. */
  public List<Path> includeDirsUnder(Role role, Path root) {
    return includeSubfolders(role).stream()
        .map(folder -> root.resolve(folder).normalize())
        .toList();
  }

  private Library copy(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return new Library(
        draft.coordinates,
        name,
        draft.variant,
        draft.files,
        draft.includeDirs,
        draft.publicDefines,
        draft.runtimes,
        draft.links,
        draft.linked,
        draft.linkName,
        draft.modules,
        draft.consumerNeeds,
        draft.headerSubfolders,
        draft.members,
        draft.origin,
        draft.headerDigest,
        draft.compiledAgainst,
        draft.servesEveryGrade,
        draft.features);
  }

  /** A mutable copy of the components. */
  private final class Draft {
    Coordinates coordinates = coordinates();
    Variant variant = variant();
    List<LibraryFile> files = files();
    List<Path> includeDirs = includeDirs();
    List<String> publicDefines = publicDefines();
    final Set<Language> runtimes = new HashSet<>(runtimes());
    List<Link> links = links();
    List<Linked> linked = linked();
    @Nullable String linkName = linkName();
    List<ModuleUnit> modules = modules();
    ConsumerNeeds consumerNeeds = consumerNeeds();
    List<String> headerSubfolders = headerSubfolders();
    List<Member> members = members();
    Origin origin = origin();
    @Nullable String headerDigest = headerDigest();
    List<CompiledAgainst> compiledAgainst = compiledAgainst();
    boolean servesEveryGrade = servesEveryGrade();
    LibraryFeatures features = features();
  }
}
