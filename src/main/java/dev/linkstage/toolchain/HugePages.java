package dev.linkstage.toolchain;

import dev.linkstage.model.Language;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The variables that put a compiler's heap in huge pages. Many Linux systems give those only to a
 * program that asks, and neither gcc nor clang does.
 */
final class HugePages {
  /** Lists the kernel's policies, with the chosen one in brackets. */
  static final Path POLICY = Path.of("/sys/kernel/mm/transparent_hugepage/enabled");

  private static final String TUNABLES = "GLIBC_TUNABLES";

  private final Machine machine;
  private final Drivers drivers;
  private final Lazy<Boolean> onRequest;
  private final Map<Driver, Optional<Path>> libraries = new ConcurrentHashMap<>();

  HugePages(Machine machine, Drivers drivers, Path policy) {
    this.machine = machine;
    this.drivers = drivers;
    this.onRequest = new Lazy<>(() -> isOnRequest(policy));
  }

  /** A variable that the user has set is left alone. */
  Map<String, String> variables(Driver driver, Language language, List<String> launcher) {
    Map<String, String> variables = new HashMap<>();
    if (!onRequest.get()) {
      return variables;
    }
    // For the heap of malloc, which only C++ makes large enough to gain.
    if (language == Language.CXX && machine.variable(TUNABLES).isEmpty()) {
      variables.put(TUNABLES, "glibc.malloc.hugetlb=1");
    }
    if (driver.family() == Family.GCC && suits(launcher, language)) {
      libraries
          .computeIfAbsent(driver, this::library)
          .ifPresent(library -> variables.put(Preload.VARIABLE, library.toString()));
    }
    return variables;
  }

  /**
   * Other launchers than ccache may hand the variable to a machine that lacks the file. Each of its
   * hits pays for loading the library, which only the misses of C++ repay many times.
   */
  private static boolean suits(List<String> launcher, Language language) {
    return launcher.isEmpty()
        || (language == Language.CXX && Launcher.isCcache(Path.of(launcher.get(0))));
  }

  private Optional<Path> library(Driver driver) {
    Path program = Machine.real(driver.program());
    if (machine.variable(Preload.VARIABLE).isPresent()
        || (Launcher.isLauncher(program) && !Launcher.isCcache(program))) {
      return Optional.empty();
    }
    try {
      return new Preload(machine, drivers.host(), "huge-pages.c").provenWith(driver);
    } catch (LinkstageException e) {
      // The build is being stopped, or it is a cross build with no compiler for this machine.
      return Optional.empty();
    }
  }

  private static boolean isOnRequest(Path policy) {
    try {
      return Files.readString(policy).contains("[madvise]");
    } catch (IOException e) {
      return false;
    }
  }
}
