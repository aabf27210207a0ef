package dev.linkstage.abi;

import dev.linkstage.bindings.api.HeaderModel;
import java.util.Map;
import java.util.Set;

/**
 * What is known of the public headers of one variant of a library.
 *
 * @param classes the facts of {@link ClassLayouts}
 * @param words every identifier in the headers, whether a compiler saw it or not
 */
record Headers(
    HeaderModel c,
    Map<String, Map<String, String>> classes,
    Map<String, Header> files,
    Set<String> words) {
  enum Coverage {
    /** The model has all of it, except what a false condition hides. */
    C,
    /** Only its classes and enums are known. */
    CXX,
    /** Another header includes it under a false condition, and it does not compile here. */
    UNUSED,
    UNREAD
  }

  /**
   * @param digest of its tokens
   * @param hidden a digest of the tokens that the C compiler did not see
   * @param reason why it is unread
   */
  record Header(Coverage coverage, String digest, String hidden, String reason) {}

  long count(Coverage coverage) {
    return files.values().stream().filter(file -> file.coverage() == coverage).count();
  }
}
