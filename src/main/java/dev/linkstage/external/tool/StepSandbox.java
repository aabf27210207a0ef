package dev.linkstage.external.tool;

import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Host;
import dev.linkstage.support.Log;
import dev.linkstage.support.Subprocess;
import dev.linkstage.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a project's steps in Linux namespaces, where there is no network and only the work folder
 * can be written. It guards against a project's mistakes, and not against hostile code.
 */
public final class StepSandbox {
  /** Set to {@code off} for a compiler or runner that needs the network or a device. */
  static final String SWITCH = "LINKSTAGE_SANDBOX";

  /** The temporary folder of each step. */
  private static final String TEMPORARY = "/tmp/.linkstage";

  /** Each step gets these empty, apart from a read-only view of what other programs keep there. */
  private static final List<String> PRIVATE = List.of("/tmp", "/var/tmp", "/run/user");

  /** Bubblewrap takes 9,000 arguments at most. */
  private static final int MAX_LINKS = 500;

  private final Inputs machine;
  private final WorkFolder work;
  private final Supplier<List<Path>> caches;
  private final Supplier<String> settings;
  private final Log log;
  private @Nullable List<String> starter;
  private List<Path> writable = List.of();

  /**
   * @param caches the folders outside the work folder that a compiler or runner must write to
   * @param settings text with every path that the tool is told about
   */
  public StepSandbox(
      Inputs machine,
      WorkFolder work,
      Supplier<List<Path>> caches,
      Supplier<String> settings,
      Log log) {
    this.machine = machine;
    this.work = work;
    this.caches = caches;
    this.settings = settings;
    this.log = log;
  }

  /** Whether steps are to run in a sandbox, if the machine allows one. Starts no process. */
  public static boolean isWanted(Inputs machine) {
    return Host.CURRENT == Host.LINUX && !"off".equals(machine.variable(SWITCH));
  }

  boolean isEnforced() {
    return !starter().isEmpty();
  }

  /** The variables that keep programs from writing to their usual, read-only folders. */
  Map<String, String> environment() {
    return !isEnforced()
        ? Map.of()
        : Map.of(
            "TMPDIR",
            TEMPORARY,
            "CCACHE_TEMPDIR",
            TEMPORARY,
            "CCACHE_LOGFILE",
            "",
            "SCCACHE_DIR",
            TEMPORARY + "/sccache",
            "DISTCC_DIR",
            TEMPORARY + "/distcc",
            "DISTCC_HOSTS",
            "localhost");
  }

  /**
   * The command as it must be started.
   *
   * @param prefix the folder to mount at {@link WorkFolder#PREFIX}, for rules that ignore {@code
   *     DESTDIR}; null for none
   */
  List<String> around(List<String> command, Path directory, @Nullable Path prefix) {
    return isEnforced() ? around(starter(), command, directory, prefix) : command;
  }

  private List<String> around(
      List<String> start, List<String> command, Path directory, @Nullable Path prefix) {
    List<String> words = new ArrayList<>(start);
    words.addAll(List.of("--ro-bind", "/", "/", "--dev", "/dev"));
    words.addAll(processes(prefix));
    String named = settings.get() + command + work + writable + machine.variables(".*");
    PRIVATE.stream()
        .map(Path::of)
        .filter(folder -> Files.isDirectory(folder) && machine.realPath(folder).equals(folder))
        .forEach(folder -> words.addAll(privateFolder(folder, named)));
    words.addAll(List.of("--tmpfs", TEMPORARY));
    Stream.concat(writable.stream(), Stream.of(work.real()))
        .forEach(folder -> words.addAll(List.of("--bind", folder.toString(), folder.toString())));
    // The dependencies' files may be hard links into the local repository.
    String dependencies = machine.realPath(work.dependencies()).toString();
    words.addAll(List.of("--ro-bind-try", dependencies, dependencies));
    words.addAll(List.of("--chdir", directory.toString(), "--"));
    words.addAll(command);
    return words;
  }

  /** Nothing can be created in the kernel's {@code /proc}, so links lead to its entries. */
  private List<String> processes(@Nullable Path prefix) {
    if (prefix == null) {
      return List.of("--proc", "/proc");
    }
    FileTrees.ensureFolder(prefix);
    List<String> words = new ArrayList<>(List.of("--tmpfs", "/proc", "--proc", "/proc/.kernel"));
    machine.list(Path.of("/proc")).stream()
        .filter(name -> !name.matches("\\d+|\\.kernel|linkstage"))
        .forEach(name -> words.addAll(List.of("--symlink", ".kernel/" + name, "/proc/" + name)));
    words.addAll(List.of("--bind", prefix.toString(), WorkFolder.PREFIX));
    return words;
  }

  /**
   * Sources and compilers may be in a temporary folder. An entry that the settings name is mounted,
   * which keeps its real path, and any other folder gets a symlink, which costs less.
   */
  private List<String> privateFolder(Path folder, String named) {
    String outside = folder + "/.outside";
    List<String> words =
        new ArrayList<>(
            List.of("--tmpfs", folder.toString(), "--ro-bind", folder.toString(), outside));
    int links = 0;
    for (String name : machine.list(folder)) {
      String entry = folder + "/" + name;
      if (folder.endsWith("user")) {
        words.addAll(List.of("--tmpfs", entry));
      } else if (named.contains(entry)) {
        words.addAll(List.of("--ro-bind-try", entry, entry));
      } else if (FileTrees.parse(entry).filter(Files::isDirectory).isPresent()
          // Hidden folders and Wine's are servers' own, and a step makes them anew.
          && name.matches("(?!\\.|wine)\\p{Print}+")
          && links++ < MAX_LINKS) {
        words.addAll(List.of("--symlink", outside + "/" + name, entry));
      }
    }
    return words;
  }

  /** The words before the mounts; empty if there is no sandbox. */
  private synchronized List<String> starter() {
    if (starter == null) {
      starter = isWanted(machine) ? choose() : List.of();
    }
    return starter;
  }

  /** A program may be installed where the kernel or a container does not let it work. */
  private List<String> choose() {
    List<Path> folders = caches.get();
    folders.forEach(folder -> folder.toFile().mkdirs());
    writable = folders.stream().filter(Files::isDirectory).map(machine::realPath).toList();
    List<String> reasons = new ArrayList<>();
    for (List<String> start : Stream.concat(bubblewrap().stream(), unshare().stream()).toList()) {
      Subprocess.Result result =
          machine.run(
              around(start, List.of("/bin/sh", "-c", ":"), work.real(), null),
              work.real(),
              Map.of());
      if (result.succeeded()) {
        return start;
      }
      reasons.add(" " + result.output().strip().lines().findFirst().orElse(start.get(0)));
    }
    log.warn(
        "external: there is no sandbox here, so the project can write outside its folders and use the network. Install bubblewrap and allow user namespaces, or set %s=off to accept that.%s"
            .formatted(SWITCH, String.join("", reasons)));
    return List.of();
  }

  private Optional<List<String>> bubblewrap() {
    return machine
        .which("bwrap")
        .map(
            program ->
                List.of(program.toString(), "--unshare-net", "--unshare-pid", "--die-with-parent"));
  }

  private Optional<List<String>> unshare() {
    return machine
        .which("unshare")
        .map(
            program -> {
              Path root = work.real().resolve("sandbox");
              FileTrees.ensureFolder(root);
              String script = Text.resource(StepSandbox.class, "sandbox.sh");
              return List.of(
                  program.toString(), "-Urmn", "/bin/sh", "-c", script, "sandbox", root.toString());
            });
  }
}
