package dev.linkstage.abi;

import dev.linkstage.abi.AbiChange.Effect;
import dev.linkstage.binary.LinkSymbols;
import dev.linkstage.binary.SharedObject;
import dev.linkstage.link.CompiledVersions;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Built;
import dev.linkstage.model.CompiledAgainst;
import dev.linkstage.model.CompiledAgainst.Verdict;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Os;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.support.Checksum;
import dev.linkstage.support.LinkstageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Decides from their interfaces whether the version that Maven chose can stand in for the one that
 * a library was compiled against. Where that is not known, the version numbers decide.
 *
 * @param published a version from the repositories, in a variant
 */
public record ChosenVersions(
    InterfaceReader reader, BiFunction<Coordinates, Variant, Optional<Built>> published) {
  private static final Set<Role> COMPARED =
      Set.of(Role.HEADER, Role.GENERATED, Role.STATIC, Role.SHARED);

  /** The libraries, with a verdict on each version that has other headers than the chosen one. */
  public Libraries judge(Libraries libraries) {
    Libraries judged = libraries;
    for (CompiledVersions.Mismatch pair : CompiledVersions.differences(libraries)) {
      if (judged.find(pair.user().target()) instanceof Library user) {
        Verdict verdict = verdict(pair, libraries);
        judged =
            judged.replace(
                user.withCompiledAgainst(
                    user.compiledAgainst().stream()
                        .map(used -> used.equals(pair.used()) ? used.with(verdict) : used)
                        .toList()));
      }
    }
    return judged;
  }

  private Verdict verdict(CompiledVersions.Mismatch pair, Libraries libraries) {
    Library user = pair.user();
    String name = Checksum.hex(user.target() + " " + pair.used().library() + " " + user.variant());
    return new Memo(
            "comparison of " + pair.used().library() + " with " + pair.chosen().coordinates(),
            reader.spec().stateDirectory().resolve("versions/" + name),
            reader.log(),
            user,
            pair.chosen(),
            reader.spec().tools())
        .get(Verdict.class, inputs -> announced(pair, compare(pair, libraries, inputs)));
  }

  private Verdict announced(CompiledVersions.Mismatch pair, Verdict verdict) {
    if (verdict.breaks().isEmpty()) {
      reader
          .log()
          .info(
              "%s was compiled against %s, and this build has %s. %s"
                  .formatted(
                      pair.user().coordinates().artifactId(),
                      pair.used().library(),
                      pair.chosen().coordinates().version(),
                      verdict.doubts().isEmpty()
                          ? "Their interfaces agree."
                          : "The version numbers decide, because " + verdict.doubts().get(0)));
    }
    return verdict;
  }

  private Verdict compare(CompiledVersions.Mismatch pair, Libraries libraries, Inputs inputs) {
    if (pair.chosen().files(Role.HEADER).size() > InterfaceReader.MOST_HEADERS) {
      return doubt("it has too many headers to compare");
    }
    Stream.concat(pair.user().files().stream(), pair.chosen().files().stream())
        .filter(file -> COMPARED.contains(file.role()))
        .forEach(file -> inputs.dependOn(file.source()));
    try {
      return original(pair)
          .map(original -> compare(original, pair, libraries))
          .orElseGet(
              () ->
                  doubt(
                      "no repository has an archive of %s with the headers that were used"
                          .formatted(pair.used().library())));
    } catch (LinkstageException e) {
      // The next build may reach the repository.
      inputs.markUncacheable();
      return doubt(String.valueOf(e.getMessage()));
    }
  }

  private Verdict compare(Built original, CompiledVersions.Mismatch pair, Libraries libraries) {
    Library user = pair.user();
    Predicate<String> uses = uses(user);
    List<AbiChange> changes =
        Comparison.of(
                reader,
                new Built(original.library(), libraries.plus(original.libraries().all())),
                new Built(pair.chosen(), libraries),
                user.file(Role.STATIC).isPresent())
            .changes()
            .stream()
            .filter(change -> change.symbol().isEmpty() || uses.test(change.symbol()))
            .toList();
    // A constant that is gone may be one that the library passes, and that an older version
    // ignores.
    return new Verdict(
        texts(changes, Set.of(Effect.BREAK)),
        texts(changes, Set.of(Effect.UNDECIDED, Effect.GAP, Effect.SOURCE)));
  }

  /** The version that the library was compiled against, with the very headers that it saw. */
  private Optional<Built> original(CompiledVersions.Mismatch pair) {
    CompiledAgainst used = pair.used();
    return Stream.of(pair.user().variant(), pair.chosen().variant())
        .distinct()
        .flatMap(variant -> published.apply(used.library(), variant).stream())
        .filter(old -> CompiledVersions.headerDigest(old.library()).equals(used.headers()))
        .findFirst();
  }

  private static Verdict doubt(String reason) {
    return new Verdict(List.of(), List.of(reason));
  }

  /** Whether the binaries of a library may use a symbol, or load a shared library. */
  private static Predicate<String> uses(Library user) {
    Arch arch = user.variant().arch();
    List<Predicate<String>> tests = new ArrayList<>();
    for (LibraryFile file : user.files(Role.STATIC)) {
      tests.add(LinkSymbols.read(file.source(), arch)::mayUse);
    }
    for (LibraryFile file : user.files(Role.SHARED)) {
      SharedObject shared = SharedObject.read(file.source(), arch.os());
      tests.add(shared.needed()::contains);
      // A SharedObject does not list a DLL's imports, but the file has their names.
      tests.add(
          arch.os() == Os.WINDOWS
              ? shared::hasString
              : symbol ->
                  shared.undefined().contains(symbol) || shared.exported().contains(symbol));
    }
    return symbol -> tests.stream().anyMatch(test -> test.test(symbol));
  }

  private static List<String> texts(List<AbiChange> changes, Set<Effect> effects) {
    return changes.stream()
        .filter(one -> effects.contains(one.effect()))
        .map(AbiChange::text)
        .toList();
  }
}
