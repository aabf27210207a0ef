package dev.linkstage.state;

import java.nio.file.Path;

/** A team's store of cache entries. Its failures are warnings, which it logs itself. */
public interface RemoteStore {
  /** Writes the entry of this name to a new file, and returns whether there is one. */
  boolean get(String name, Path file);

  /** Whether {@link #put} may do anything. */
  boolean takesUploads();

  /** Returns whether the store took the file. */
  boolean put(String name, Path file);
}
