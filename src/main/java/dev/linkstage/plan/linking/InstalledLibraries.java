package dev.linkstage.plan.linking;

import dev.linkstage.model.Built;
import dev.linkstage.model.Variant;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** What resolving needs of prefixes. */
public interface InstalledLibraries {
  InstalledLibraries NONE =
      new InstalledLibraries() {
        @Override
        public Optional<Built> find(Path path, Variant variant) {
          return Optional.empty();
        }

        @Override
        public Map<String, String> layOut(Path root, Built module) {
          throw new IllegalStateException("This build has no prefixes");
        }
      };

  /**
   * The installed library that a path such as {@code $/geo} names, and its transitive links; empty
   * if there is none.
   */
  Optional<Built> find(Path path, Variant variant);

  /**
   * Brings a folder up to date with the dependencies of {@code module}, in the gnu layout.
   *
   * @return a hash of each file, by its path in the folder
   */
  Map<String, String> layOut(Path root, Built module);
}
