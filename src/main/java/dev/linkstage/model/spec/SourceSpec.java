package dev.linkstage.model.spec;

import dev.linkstage.model.ConsumerNeeds;
import java.util.List;

/**
 * Where a module's code is. An empty list of sources, headers, programs or tests selects the
 * conventional folders.
 */
public record SourceSpec(
    List<String> sources,
    List<String> excludes,
    List<String> headers,
    List<String> publicDefines,
    ConsumerNeeds consumerNeeds,
    List<GroupSpec> groups,
    List<ProgramSpec> programs,
    List<ProgramSpec> tests,
    List<GeneratorSpec> generators) {
  SourceSpec withPublicDefines(List<String> other) {
    return new SourceSpec(
        sources, excludes, headers, other, consumerNeeds, groups, programs, tests, generators);
  }
}
