package dev.linkstage.install;

import dev.linkstage.install.prefix.Prefix;
import dev.linkstage.install.prefix.Receipt;
import dev.linkstage.install.prefix.Slot;
import dev.linkstage.layout.Layout;
import dev.linkstage.model.Built;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.plan.linking.InstalledLibraries;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Resolves a link such as {@code $/geo} to an installed library. That path means {@code geo} under
 * the anchor {@code geo}, which an install binds to the prefix. So the resolved path's parent is
 * the prefix, and its last segment is the library's name.
 */
public final class PrefixLibraries implements InstalledLibraries {
  @Override
  public Optional<Built> find(Path path, Variant variant) {
    Path folder = path.getParent();
    if (folder == null || !Prefix.exists(folder) || Files.isRegularFile(path)) {
      return Optional.empty();
    }
    return Optional.of(
        Prefix.read(
            folder,
            Log.NONE,
            prefix -> closure(prefix, receipt(prefix, FileTrees.name(path), variant))));
  }

  @Override
  public Map<String, String> layOut(Path root, Built module) {
    return new DependencyPrefix().write(root, module);
  }

  private static Receipt receipt(Prefix prefix, String name, Variant variant) {
    List<Receipt> all = prefix.receipts().of(name);
    if (all.isEmpty()) {
      throw LinkstageException.of(
          "No library %s is installed in %s. Install it there, or bind its anchor to another prefix.%s",
          Text.quote(name), prefix.root(), Nearest.hint(name, prefix.receipts().names()));
    }
    return Layout.all("").stream()
        .flatMap(layout -> prefix.receipts().find(new Slot(name, variant, layout.name())).stream())
        .findFirst()
        .orElseThrow(
            () ->
                LinkstageException.of(
                    "%s is not installed in %s for %s. It is there for %s. Install it in this variant too, or give the <link> a <grade>.",
                    name,
                    prefix.root(),
                    variant,
                    Text.list(
                        all.stream()
                            .map(receipt -> receipt.library().variant())
                            .distinct()
                            .toList())));
  }

  private static Built closure(Prefix prefix, Receipt start) {
    Map<Target, Library> aliases = new LinkedHashMap<>();
    Map<Slot, Receipt> reached = new LinkedHashMap<>(Map.of(start.slot(), start));
    Deque<Receipt> waiting = new ArrayDeque<>(List.of(start));
    while (!waiting.isEmpty()) {
      Receipt user = waiting.remove();
      for (Receipt.Need need : user.needs()) {
        Receipt needed =
            prefix
                .receipts()
                .find(user.slotOf(need))
                .orElseThrow(
                    () ->
                        LinkstageException.of(
                            "%s in %s needs %s, which is not installed there. Install %s again.",
                            user.slot(), prefix.root(), user.slotOf(need), user.library().name()));
        if (need.path() != null) {
          aliases.put(new Target.External(need.path()), needed.library());
        }
        if (reached.putIfAbsent(needed.slot(), needed) == null) {
          waiting.add(needed);
        }
      }
    }
    Libraries libraries = Libraries.of(reached.values().stream().map(Receipt::library).toList());
    for (Map.Entry<Target, Library> alias : aliases.entrySet()) {
      libraries = libraries.alias(alias.getKey(), alias.getValue());
    }
    return new Built(start.library(), libraries);
  }
}
