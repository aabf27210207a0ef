package dev.linkstage.resolve;

import dev.linkstage.model.Built;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.plan.PlanRequest;
import dev.linkstage.state.LockFile;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A dependency that is taken for the build machine, for its programs.
 *
 * @param libraries the dependency, and those that it loads
 */
public record BuildPrograms(PlanRequest request, Library library, Libraries libraries) {
  /**
   * The dependency in a prefix of its own.
   *
   * @param digest changes with any file of the prefix
   */
  public record Installed(List<Path> programs, String digest) {}

  /** Has the dependency fetched or built; empty if the link is not to a native one. */
  static Optional<BuildPrograms> find(PlanRequest request, Link link, Grade ofModule) {
    Variant host =
        new Variant(
            Objects.requireNonNullElse(link.grade(), ofModule), request.toolchains().hostArch());
    Libraries libraries = request.dependencies().resolveForTools(List.of(link), host);
    return libraries.find(link.target()) instanceof Library library
        ? Optional.of(new BuildPrograms(request, library, libraries))
        : Optional.empty();
  }

  /**
   * The target of a link with the mode {@code tool}. The machine's copy has its programs on PATH.
   */
  public static BuildPrograms ofTool(PlanRequest request, Link link, Grade ofModule) {
    return find(request, link, ofModule)
        .filter(
            found ->
                found.library.file(Role.PROGRAM).isPresent()
                    || found.library.coordinates().version().equals(Coordinates.SYSTEM))
        .orElseThrow(
            () ->
                LinkstageException.of(
                    "The <link> to %s has the mode tool, but that dependency has no program. Turn on its feature that builds one, or choose another mode.",
                    link.target().name()));
  }

  /**
   * Whether a program may look for files by a path from its own folder, as protoc does for the
   * definitions that lie among its headers.
   */
  boolean needsPrefix() {
    return !library.members().isEmpty() || !data().isEmpty();
  }

  /** The files that a program may read without saying so. */
  List<Path> data() {
    return library.files().stream()
        .filter(file -> file.role() == Role.DATA || file.role() == Role.EXTRA)
        .map(LibraryFile::source)
        .toList();
  }

  /** Lays the dependency out as its own project would install it. */
  public Installed install(Log log) {
    Path folder =
        request
            .spec()
            .stateDirectory()
            .resolve("tools")
            .resolve(library.variant().grade().name())
            .resolve(library.coordinates().groupId())
            .resolve(library.coordinates().artifactId());
    Path prefix = folder.resolve("prefix");
    Memo memo =
        new Memo("tools of " + library.name(), folder.resolve("state"), log, libraries.digest());
    return LockFile.exclusive(
        folder.resolve("lock"),
        log,
        () ->
            memo.get(
                Installed.class,
                inputs -> {
                  libraries.libraries().stream()
                      .flatMap(each -> each.files().stream())
                      .forEach(file -> inputs.dependOn(file.source()));
                  Library user =
                      Library.empty(
                              request.spec().coordinates(),
                              request.spec().name(),
                              library.variant())
                          .withLinks(List.of(Link.to(library.target())));
                  Map<String, String> hashes =
                      new TreeMap<>(request.installed().layOut(prefix, new Built(user, libraries)));
                  FileTrees.walk(prefix, inner -> false).forEach(inputs::wrote);
                  return new Installed(
                      library.files(Role.PROGRAM).stream()
                          .map(file -> prefix.resolve("bin").resolve(file.name()))
                          .toList(),
                      RecordCodec.digest(hashes));
                }));
  }
}
