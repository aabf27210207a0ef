package dev.linkstage.abi;

import dev.linkstage.bindings.api.BindingSpec;
import java.util.List;

/**
 * One item of {@code <acceptedBreaks>}. It names its baseline, so that it does not hide a later
 * change of the same name.
 *
 * @param where the element, for messages
 * @param baseline a version; it and the names may have {@code *} and {@code ?}
 */
public record AcceptedBreak(String where, String baseline, List<String> names, String reason) {
  boolean isFor(String version) {
    return BindingSpec.matches(List.of(baseline), version);
  }

  boolean accepts(AbiChange change) {
    return BindingSpec.matches(names, change.name());
  }
}
