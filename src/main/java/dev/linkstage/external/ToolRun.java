package dev.linkstage.external;

import dev.linkstage.external.installed.InstalledTree;
import dev.linkstage.external.installed.RunPrefix;
import dev.linkstage.external.tool.BuildTool;
import dev.linkstage.external.tool.CompileCommand;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.external.tool.ToolSteps;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * One run of a project's tool: configure, compile and install. It starts clean, unless the last run
 * succeeded and the only changes are edits that the tool is known to follow. Tools cache options
 * and answers, and build files often leave out what a rule reads.
 */
final class ToolRun {
  /**
   * What a run left in the work folder.
   *
   * @param checksums of the project's files, by path
   * @param editable the sources that the tool compiles, and that configuring did not read
   */
  private record State(
      Map<String, String> checksums, List<String> folders, List<String> editable) {}

  private final SetupReader reader;
  private final ModuleSpec spec;
  private final ExternalSpec.Tool kind;
  private final Setup setup;
  private final WorkFolder work;
  private final BuildTool tool;
  private final ToolSteps steps;
  private final SourceCopy copy;
  private final Set<String> editable = new TreeSet<>();
  private List<Path> filesRead = List.of();

  ToolRun(SetupReader reader, BuildTool tool, ToolSteps steps, ProjectFolder.Contents sources) {
    this.reader = reader;
    this.tool = tool;
    this.steps = steps;
    spec = reader.request().spec();
    kind = Objects.requireNonNull(spec.external()).tool();
    setup = steps.setup();
    work = setup.work();
    copy = new SourceCopy(sources, work.source());
  }

  /** The record of the last run. Without it, the next run starts clean. */
  static Path stateFile(WorkFolder work) {
    return work.scratch().resolve("state");
  }

  /**
   * Returns what each build installed, and adds the files that were read to {@code inputs}.
   *
   * @param key a digest of the settings and the dependencies
   * @param beforeClean is called before the first step of a run that starts clean
   */
  List<InstalledTree> run(
      String key, SystemView system, RecordingInputs inputs, Runnable beforeClean) {
    long start = FileStamp.now();
    Memo memo = new Memo("configuration of " + steps.subject(), stateFile(work), steps.log(), key);
    State before = memo.recall(State.class, Optional::of).orElse(null);
    // A run that is killed leaves no record.
    memo.forget();
    RecordingInputs outside = new RecordingInputs(Inputs.MACHINE);
    OutsideFiles files = new OutsideFiles(spec, setup, reader.ownFolders());
    files.recordNamed(outside);
    system.declaredFiles().forEach(outside::dependOn);
    Map<String, String> checksums = copy.checksums();
    boolean incremental = before != null && update(before, checksums, memo);
    if (!incremental) {
      startClean(system);
      beforeClean.run();
    }
    Runnable keep =
        () -> {
          filesRead = files.recordRead(tool.filesRead(), start, outside);
          memo.keep(
              new State(checksums, copy.originals().folders(), List.copyOf(editable)), outside);
        };
    List<InstalledTree> builds = new ArrayList<>();
    try {
      builds.add(build(BuildTool.MAIN));
      if (setup.kinds().size() > 1
          && tool.needsBuildForEachKind()
          && builds.get(0).lacksStatic(setup.variant().arch())) {
        builds.add(build(BuildTool.STATIC));
      }
    } catch (ToolSteps.Failure e) {
      if (incremental && tool.resumesAfterFailure()) {
        keep.run();
      }
      throw e;
    }
    keep.run();
    if (memo.find(inputs, State.class).isEmpty()) {
      inputs.markUncacheable();
    }
    inputs.wrote(marker(BuildTool.MAIN));
    return builds;
  }

  /** The files outside the project that the compilers of the run read. */
  List<Path> filesRead() {
    return filesRead;
  }

  /** Brings the copy up to date if the tool can follow the changes, and returns whether it did. */
  private boolean update(State before, Map<String, String> checksums, Memo memo) {
    if (!before.checksums().keySet().equals(checksums.keySet())
        || !before.folders().equals(copy.originals().folders())
        || !Files.isDirectory(work.source())
        || !Files.exists(marker(BuildTool.MAIN))) {
      memo.explain("files were added or removed");
      return false;
    }
    List<String> changes =
        checksums.keySet().stream()
            .filter(name -> !Objects.equals(checksums.get(name), before.checksums().get(name)))
            .toList();
    editable.addAll(before.editable());
    for (String name : changes) {
      if (!editable.contains(name) || !copy.has(name, before.checksums().get(name))) {
        memo.explain(kind + " may not rebuild all that depends on " + name);
        return false;
      }
    }
    copy.update(changes);
    return true;
  }

  private void startClean(SystemView system) {
    work.clean();
    copy.create(spec.downloads().stream().anyMatch(download -> !download.patches().isEmpty()));
    system.write(kind);
    editable.addAll(copy.originals().files().keySet());
  }

  /** Exists once a build is configured. */
  private Path marker(String build) {
    return marker(work, build);
  }

  static Path marker(WorkFolder work, String build) {
    return work.scratch().resolve(build + ".configured");
  }

  private InstalledTree build(String build) {
    if (!Files.exists(marker(build))) {
      editable.retainAll(
          copy.unreadBy(
              () -> tool.configure(build),
              kind.topFiles().stream().map(setup.project()::resolve).toList()));
      FileTrees.write(marker(build), "");
    }
    FileTrees.delete(work.destination(build));
    try {
      tool.compile(build);
    } finally {
      if (build.equals(BuildTool.MAIN)) {
        noteCompiles(tool.compileCommands());
      }
    }
    tool.install(build);
    work.unlockFolders();
    if (setup.control().hasRunPrefix()) {
      RunPrefix.adopt(setup.control().prefix(), work, build);
    }
    InstalledTree tree = InstalledTree.read(work.installed(build));
    if (tree.files().isEmpty()) {
      throw nothingInstalled(work.destination(build));
    }
    return tree.without(reader.external().options().excludes());
  }

  private void noteCompiles(List<CompileCommand> commands) {
    new ProjectCompiles(work, reader.project().root()).write(commands);
    Set<String> compiled = new TreeSet<>();
    if (tool.tracksIncludes()) {
      for (String root : work.spellings(work.source())) {
        commands.forEach(
            command -> compiled.add(FileTrees.relative(Path.of(root), command.file())));
      }
    }
    editable.retainAll(compiled);
  }

  private LinkstageException nothingInstalled(Path destination) {
    if (kind == ExternalSpec.Tool.COMMANDS) {
      return LinkstageException.of(
          "external/commands: %s installed nothing. Let a command install into {prefix}. The logs are in %s",
          steps.subject(), FileTrees.parent(work.log("install")));
    }
    return LinkstageException.of(
        "external: %s installed nothing into its prefix. %s The log is %s",
        steps.subject(),
        FileTrees.walk(destination, folder -> false).stream()
                .findFirst()
                .map(
                    file ->
                        "It installed /"
                            + FileTrees.relative(destination, file)
                            + ". Set no prefix in <args>;")
                .orElse("Turn the project's install rules on in <args>;")
            + " a Makefile with a variable of its own needs NAME=$(PREFIX) there.",
        work.log("install"));
  }
}
