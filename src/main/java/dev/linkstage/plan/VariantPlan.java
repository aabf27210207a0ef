package dev.linkstage.plan;

import dev.linkstage.model.Library;
import dev.linkstage.plan.linking.ResolvedLinks;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The planned outputs for one grade and architecture.
 *
 * @param library the library without its C++ modules, which are known only after scanning
 * @param links the library's links, followed by the tests' links if tests were planned
 * @param objectFolder the root folder of all object files
 * @param mayHaveModules whether the scans could find a C++ module
 */
public record VariantPlan(
    Library library,
    List<ResolvedLinks> links,
    List<TestProgram> tests,
    Path objectFolder,
    ScannedModules modules,
    boolean mayHaveModules,
    Supplier<ProbeTarget> probes) {
  /** Adds the C++ modules to a library, once the graph has run. */
  public interface ScannedModules {
    /** {@code reads} maps an output to the files that its action read. */
    Library addTo(Library library, Function<Path, List<Path>> reads);
  }

  public VariantPlan {
    links = List.copyOf(links);
    tests = List.copyOf(tests);
  }
}
