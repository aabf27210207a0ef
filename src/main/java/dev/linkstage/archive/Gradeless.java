package dev.linkstage.archive;

import dev.linkstage.model.Library;
import dev.linkstage.model.Role;
import dev.linkstage.model.spec.ModuleSpec;
import java.util.List;

/** Detects header-only and alias libraries, which need no variant archives. */
public final class Gradeless {
  private Gradeless() {}

  /** Whether the library would be the same in every variant, including those not built. */
  public static boolean holds(ModuleSpec spec, List<Library> built) {
    return !built.isEmpty()
        && !spec.isBuiltElsewhere()
        && spec.supports() == null
        && spec.templates().isEmpty()
        && spec.sources().generators().isEmpty()
        && spec.sources().groups().stream().allMatch(group -> group.when() == null)
        && spec.linking().links().stream().allMatch(link -> link.when() == null)
        && built.stream()
            .allMatch(
                library ->
                    library.files().stream()
                        .allMatch(
                            file -> file.role() == Role.HEADER || file.role() == Role.LICENSE));
  }
}
