package dev.linkstage.lock;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Features;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Memo;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Refuses a native input that differs from a module's lock. A line that a build does not use is no
 * fault, since it may be for another variant.
 */
public final class LockCheck {
  private static final String ACCEPT = "run 'mvn linkstage:lock' and commit the file";

  private final Path file;
  private final Map<LockedInput, String> checksums;
  private final Path state;
  private final Log log;

  private LockCheck(Path file, Path state, Log log) {
    this.file = file;
    this.checksums = LockFormat.read(Text.read(file), file.toString());
    this.state = state;
    this.log = log;
  }

  /** Empty if the module has no lock. */
  public static Optional<LockCheck> of(ModuleSpec spec, Log log) {
    Path file = spec.baseDirectory().resolve(LockFormat.FILE);
    return Files.exists(file, LinkOption.NOFOLLOW_LINKS)
        ? Optional.of(new LockCheck(file, spec.stateDirectory(), log))
        : Optional.empty();
  }

  /** Whether the lock has any version of this input's library. */
  public boolean knows(LockedInput input) {
    return !versions(input).isEmpty();
  }

  /** Reads the file again only after it has changed. */
  public void require(LockedInput input, Path content) {
    Path record = state.resolve("locked").resolve(Sha256.of(content.toString()).substring(0, 20));
    String sha256 =
        new Memo("checksum of " + FileTrees.name(content), record, log, content)
            .get(
                String.class,
                inputs -> {
                  inputs.dependOn(content);
                  return Sha256.of(content);
                });
    require(input, sha256, content.toString());
  }

  /** {@code found} says where the build has the input from. */
  public void require(LockedInput input, String sha256, String found) {
    String locked = checksums.get(input);
    if (locked == null) {
      throw unknown(input);
    }
    if (!locked.equals(sha256)) {
      throw LinkstageException.of(
          "%s: '%s' has changed.\n  The lock has %s\n  %s has %s\nIf you expect this change, %s. Otherwise get the original back.",
          file, input, locked, found, sha256, ACCEPT);
    }
  }

  /** A lock with no line for a library's features allows its default set. */
  public void require(Coordinates library, Features chosen) {
    LockedFeatures locked =
        Optional.ofNullable(checksums.get(LockedInput.features(library)))
            .flatMap(LockedFeatures::parse)
            .orElse(LockedFeatures.of(chosen.defaults(), chosen.defaults()));
    if (!locked.allows(chosen.on())) {
      throw LinkstageException.of(
          "%s has %s with %s, but the build has it with %s. To accept that, %s.",
          file,
          library,
          Features.describe(
              locked.possible().stream()
                  .map(name -> locked.always().contains(name) ? name : name + " (in some variants)")
                  .toList()),
          Features.describe(chosen.on()),
          ACCEPT);
    }
  }

  /** Fails if the lock has a file that is gone, for which the build would take something else. */
  public void requireUnlocked(LockedInput absent) {
    if (checksums.containsKey(absent)) {
      throw LinkstageException.of(
          "%s has '%s', but the build cannot find that archive for the locked jar. Build online with -U, or publish it again. To do without it, %s.",
          file, absent, ACCEPT);
    }
  }

  /** Checks one of the module's own downloads. */
  public void require(DownloadSpec download, Anchors anchors) {
    LockedInput input = LockedInput.download(download);
    require(
        input,
        anchors.checksum(download.anchor()).orElseThrow(() -> replaced(input)),
        download.artifact() == null ? "The pom" : download.artifact());
  }

  /** The error for a download whose anchor is bound to a folder, which has no checksum. */
  public LinkstageException replaced(LockedInput download) {
    return LinkstageException.of(
        "%s: an anchor puts a local folder in the place of '%s'. Remove that binding, or build with -Dlinkstage.ignoreLock.",
        file, download);
  }

  private LinkstageException unknown(LockedInput input) {
    List<String> versions = versions(input);
    if (!versions.isEmpty() && !versions.contains(input.version())) {
      return LinkstageException.of(
          "%s has version %s of %s, but the build has %s. To accept that, %s.",
          file, Text.list(versions), input.name(), input.version(), ACCEPT);
    }
    Variant variant = input.variant().orElse(null);
    if (variant != null) {
      return LinkstageException.of(
          "%s does not have '%s'. To accept it, run 'mvn linkstage:lock -Dlinkstage.grades=%s -Dlinkstage.archs=%s' and commit the file.",
          file, input, variant.grade(), variant.arch());
    }
    return LinkstageException.of(
        "%s does not have '%s'. To accept it, %s.%s",
        file,
        input,
        ACCEPT,
        input.part().equals("jar")
            ? " If it is a module of this project, run Maven from the top folder with -pl instead."
            : "");
  }

  private List<String> versions(LockedInput input) {
    return checksums.keySet().stream()
        .filter(locked -> locked.name().equals(input.name()))
        .map(LockedInput::version)
        .distinct()
        .toList();
  }
}
