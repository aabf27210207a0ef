package dev.linkstage.install.prefix;

import dev.linkstage.link.CompiledVersions;
import dev.linkstage.link.VersionOrder;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks how replacing a library affects its installed dependents. */
final class Upgrades {
  private Upgrades() {}

  /**
   * The warnings for a change. Throws if it moves a library that dependents need to another system
   * directory, or takes away a shared library or headers that they were built with.
   *
   * @param touched the libraries that the change installs or removes
   */
  static List<String> warnings(Receipts receipts, Change change, Set<String> touched) {
    List<Receipt> installed = change.installed();
    List<String> warnings = new ArrayList<>(FeatureUpgrades.check(receipts, change));
    for (Receipt fresh : installed) {
      Receipt old = receipts.find(fresh.slot()).orElse(fresh);
      String was = old.library().coordinates().version();
      String now = fresh.library().coordinates().version();
      Optional<Path> lost =
          old.library().files(Role.SHARED).stream()
              .map(LibraryFile::source)
              .filter(
                  file ->
                      fresh.library().files(Role.SHARED).stream()
                          .noneMatch(other -> other.source().equals(file)))
              .findFirst();
      if (was.equals(now) && lost.isEmpty()) {
        // A SNAPSHOT's headers change daily, and mostly without harm, so this is no error.
        List<String> behind =
            receipts.all().stream()
                .filter(user -> user.uses(fresh) && isAffected(user.library(), fresh.library()))
                .map(Receipt::library)
                .filter(
                    user ->
                        !change.following().contains(user.target())
                            && !touched.contains(user.name()))
                .filter(user -> !CompiledVersions.hasSameHeaders(fresh.library(), old.library()))
                .map(Library::name)
                .distinct()
                .toList();
        if (!behind.isEmpty()) {
          warnings.add(
              "%s %s changed its public headers under %s. Reinstall the libraries that use it, as -amd does."
                  .formatted(fresh.slot(), now, Text.list(behind)));
        }
        continue;
      }
      String users =
          Text.list(users(receipts.all(), fresh).filter(name -> !touched.contains(name)).toList());
      String bystanders =
          Text.list(
              receipts.all().stream()
                  .filter(user -> user.uses(fresh) && isAffected(user.library(), old.library()))
                  .map(Receipt::library)
                  .filter(user -> !change.following().contains(user.target()))
                  .map(Library::name)
                  .filter(name -> !touched.contains(name) && !change.anchored().contains(name))
                  .distinct()
                  .toList());
      if (!bystanders.isEmpty()
          && old.systemDirectory().equals(fresh.systemDirectory())
          && (lost.isPresent() || !CompiledVersions.canReplace(fresh.library(), old.library()))) {
        throw LinkstageException.of(
            "Cannot install %1$s %2$s: the prefix has version %3$s, %4$s. That would break %5$s. Install %5$s with the new library in one run, uninstall %5$s first, or choose another prefix.",
            fresh.slot(),
            now,
            was,
            lost.map(file -> "whose " + FileTrees.name(file) + " would go")
                .orElse("whose public headers differ"),
            bystanders);
      }
      if (users.isEmpty()) {
        if (VersionOrder.isOlder(now, was) && users(installed, fresh).findAny().isPresent()) {
          warnings.add(
              "%s went back from version %s to %s, which %s depends on."
                  .formatted(fresh.slot(), was, now, Text.list(users(installed, fresh).toList())));
        }
      } else if (lost.isEmpty()) {
        warnings.add(
            "%s went from version %s to %s under %s. Reinstall the libraries that use it."
                .formatted(fresh.slot(), was, now, users));
      } else if (old.systemDirectory().equals(fresh.systemDirectory())) {
        warnings.add(
            "%s no longer has %s, which %s may load. Reinstall the libraries that use it."
                .formatted(fresh.slot(), FileTrees.name(lost.get()), users));
      } else {
        throw LinkstageException.of(
            "Cannot install %s under %s: the prefix has it under %s, where %s needs it. Use one systemDirectory in a prefix, or choose another prefix.",
            fresh.slot(), fresh.systemDirectory(), old.systemDirectory(), users);
      }
    }
    return warnings;
  }

  /** A program has its own copy of a static library. */
  static boolean isAffected(Library user, Library used) {
    return used.file(Role.SHARED).isPresent()
        || user.files().stream().anyMatch(file -> file.role().isLinkerInput());
  }

  private static Stream<String> users(Collection<Receipt> among, Receipt used) {
    return among.stream()
        .filter(user -> user.uses(used))
        .map(user -> user.library().name())
        .distinct();
  }
}
