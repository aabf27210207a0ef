package dev.linkstage.install.prefix;

import dev.linkstage.link.CompiledFeatures;
import dev.linkstage.model.Features;
import dev.linkstage.model.Library;
import dev.linkstage.support.LinkstageException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Keeps an install from taking a feature away from an installed library that was built with it. */
final class FeatureUpgrades {
  private FeatureUpgrades() {}

  /** Returns a warning for each dependency that loses a feature which nothing installed needs. */
  static List<String> check(Receipts receipts, Change change) {
    List<String> warnings = new ArrayList<>();
    for (Receipt fresh : change.installed()) {
      Library library = fresh.library();
      Features now = library.features().own();
      Receipt old = now.isEmpty() ? null : receipts.find(fresh.slot()).orElse(null);
      if (old == null || now.on().containsAll(old.library().features().on(now))) {
        continue;
      }
      for (Receipt user : users(receipts, change, fresh)) {
        List<String> lost =
            CompiledFeatures.mismatch(user.library(), library)
                .map(CompiledFeatures.Mismatch::lost)
                .orElse(List.of());
        if (!lost.isEmpty() && Upgrades.isAffected(user.library(), library)) {
          throw LinkstageException.of(
              "Cannot install %1$s with %2$s: the prefix has %3$s, which was built with %4$s of it. A prefix has each library once. Ask for %5$s in this build too, uninstall %3$s first, or choose another prefix.",
              fresh.slot(),
              Features.describe(now.on()),
              user.library().name(),
              Features.describe(lost),
              String.join(", ", lost));
        }
      }
      if (change.installed().stream().anyMatch(user -> user.uses(fresh))) {
        warnings.add(
            "%s had %s, and now has %s."
                .formatted(
                    fresh.slot(),
                    Features.describe(old.library().features().on(now)),
                    Features.describe(now.on())));
      }
    }
    return warnings;
  }

  /** The receipts that need this one at any depth, and that this Maven run leaves as they are. */
  private static List<Receipt> users(Receipts receipts, Change change, Receipt used) {
    List<Receipt> found = new ArrayList<>(List.of(used));
    Set<Slot> seen = new HashSet<>(Set.of(used.slot()));
    for (int i = 0; i < found.size(); i++) {
      for (Receipt other : receipts.all()) {
        if (other.uses(found.get(i)) && seen.add(other.slot())) {
          found.add(other);
        }
      }
    }
    Set<Slot> going = new HashSet<>(change.retired());
    change.installed().forEach(receipt -> going.add(receipt.slot()));
    found.removeIf(
        user ->
            going.contains(user.slot()) || change.following().contains(user.library().target()));
    return found;
  }
}
