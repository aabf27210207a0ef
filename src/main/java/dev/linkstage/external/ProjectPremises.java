package dev.linkstage.external;

import dev.linkstage.external.tool.BuildTool;
import dev.linkstage.external.tool.CmakeTrace;
import dev.linkstage.external.tool.CompileCommand;
import dev.linkstage.external.tool.Setup;
import dev.linkstage.model.Language;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.spec.ExternalSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.state.SharedCache.Bucket;
import dev.linkstage.support.ByteSearch;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Collects what one clean build of a project took from the machine. No tool reports what a script
 * reads, so that is known for two kinds of project only: a release, which cannot know the user's
 * files, and a CMake project that runs no script.
 */
final class ProjectPremises {
  /** What a release's scripts say of who builds it, or of a CI service. */
  private static final String OF_SESSION =
      "USER(NAME)?|LOGNAME|HOST(NAME)?|CI|GITHUB_\\w+|GITLAB_\\w+|CI_\\w+|RUNNER_\\w+|DISPLAY|EDITOR|VISUAL|PAGER|MAIL|XDG_\\w+|SSH_\\w+";

  private final SetupReader reader;
  private final Setup setup;
  private final BuildTool tool;
  private final boolean isRelease;
  private final boolean fixedDate = Inputs.MACHINE.variable("SOURCE_DATE_EPOCH") != null;
  private final long start = FileStamp.now();
  private final RecordingInputs inputs = new RecordingInputs(Inputs.MACHINE);

  /** Call this just before the first step. */
  ProjectPremises(SetupReader reader, Setup setup, BuildTool tool) {
    this.reader = reader;
    this.setup = setup;
    this.tool = tool;
    isRelease = isRelease(reader);
    new OutsideFiles(reader.request().spec(), setup, reader.ownFolders()).recordNamed(inputs);
    if (!isRelease) {
      CmakeTrace.ask(setup.work());
    }
  }

  /** Why no build of this project is stored, whatever it does; empty if one may be. */
  static Optional<String> obstacle(SetupReader reader) {
    if (reader.variant().grade().has("cov")) {
      return Optional.of("gcov needs its build folder");
    }
    return isRelease(reader) || reader.external().tool() == ExternalSpec.Tool.CMAKE
        ? Optional.empty()
        : Optional.of(
            "what its scripts read is not known. A project from a <download> with a <sha256> would be cached");
  }

  /** Whether the sources are a download or a published recipe's, and no folder replaces them. */
  private static boolean isRelease(SetupReader reader) {
    SharedCache cache = reader.request().toolchains().cache();
    ModuleSpec spec = reader.request().spec();
    Path root = reader.project().root();
    return root.startsWith(cache.folder(Bucket.BUILT))
        || (root.startsWith(cache.folder(Bucket.DOWNLOADED_TREES))
            && spec.downloads().stream().allMatch(download -> download.sha256() != null));
  }

  RecordingInputs inputs() {
    return inputs;
  }

  /**
   * Records the files and folders in {@link #inputs}, and returns the names that may be of
   * variables.
   *
   * @throws LinkstageException with the reason, if the build may have used something unknown
   */
  Set<String> collect(ProjectBuild.Outcome outcome, SystemView system, Collection<Path> sources) {
    MachineFiles machine = new MachineFiles(setup.work(), start, inputs);
    if (!isRelease) {
      try {
        List<String> targets =
            Stream.concat(
                    setup.control().targets().stream(), setup.control().installTargets().stream())
                .toList();
        CmakeCalls calls =
            new CmakeCalls(setup.work(), setup.project(), targets, machine, fixedDate);
        CmakeTrace.forEach(setup.work(), calls::visit);
        calls.finish();
      } finally {
        CmakeTrace.delete(setup.work());
      }
    }
    Stream.of(
            outcome.filesRead(),
            tool.programs(),
            setup.binaryTools().values(),
            system.declaredFiles())
        .flatMap(Collection::stream)
        .forEach(machine::file);
    outcome.filesRead().forEach(machine::neighbours);
    machine.searchFolders(
        reader, setup.cxx() == null ? List.of(Language.C) : List.of(Language.C, Language.CXX));
    system.recordOrigins(inputs);

    Set<Path> outside = new HashSet<>(outcome.filesRead());
    Mentions mentions =
        Mentions.in(Stream.concat(sources.stream(), outside.stream()).toList(), fixedDate);
    if (!isRelease && !mentions.embedding().isEmpty()) {
      throw LinkstageException.of(
          "%s may embed a file, which the compiler does not report",
          show(mentions.embedding().iterator().next()));
    }
    requireUndated(mentions.dated(), outside, outcome);

    Set<String> names = new TreeSet<>(mentions.names());
    if (isRelease) {
      names.removeIf(Pattern.compile(OF_SESSION).asMatchPredicate());
    }
    return names;
  }

  /**
   * Not every tool says which of the project's own headers were read, and a large release has some
   * that are not. One of those counts if the library shows the time of this build.
   */
  private void requireUndated(Set<Path> dated, Set<Path> read, ProjectBuild.Outcome outcome) {
    List<CompileCommand> compiles = tool.compileCommands();
    if (!fixedDate
        && compiles.stream()
            .flatMap(compile -> compile.arguments().stream())
            .anyMatch(word -> word.contains("__DATE__") || word.contains("__TIME"))) {
      throw dated("a define");
    }
    Set<String> compiled = new HashSet<>();
    compiles.forEach(compile -> compiled.add(FileTrees.name(compile.file())));
    for (Path file : dated) {
      if (!isRelease || read.contains(file) || compiled.contains(FileTrees.name(file))) {
        throw dated(show(file));
      }
    }
    if (!dated.isEmpty()) {
      Set<String> moments = moments();
      for (LibraryFile file : outcome.library().files()) {
        if (!Language.isCode(file.name()) && !ByteSearch.find(file.source(), moments).isEmpty()) {
          throw dated(show(dated.iterator().next()));
        }
      }
    }
  }

  /** How each day and minute of the build starts in {@code __DATE__} and {@code __TIME__}. */
  private Set<String> moments() {
    Set<String> texts = new HashSet<>();
    ZonedDateTime end = ZonedDateTime.now(ZoneId.systemDefault()).plusMinutes(1);
    for (ZonedDateTime at = Instant.ofEpochSecond(0, start).atZone(end.getZone());
        at.isBefore(end);
        at = at.plusMinutes(1)) {
      texts.add(DateTimeFormatter.ofPattern("MMM ppd yyyy", Locale.US).format(at));
      texts.add(DateTimeFormatter.ofPattern("HH:mm:", Locale.US).format(at));
    }
    return texts;
  }

  private String show(Path file) {
    return FileTrees.show(reader.project().root(), file);
  }

  private static LinkstageException dated(String subject) {
    return LinkstageException.of(
        "%s may use the date or the time. Set SOURCE_DATE_EPOCH to fix them", subject);
  }
}
