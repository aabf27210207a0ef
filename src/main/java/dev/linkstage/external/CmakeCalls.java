package dev.linkstage.external;

import dev.linkstage.external.tool.CmakeTrace.Call;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides from its trace whether all that a CMake project reads is known, and records the paths
 * that its commands name.
 */
final class CmakeCalls {
  /** The commands that run the project's own code, or ask about the machine. */
  private static final Set<String> OPAQUE =
      Set.of(
          "exec_program",
          "load_command",
          "cmake_host_system_information",
          "qt_wrap_cpp",
          "qt_wrap_ui",
          "fltk_wrap_ui");

  /** The variables and properties that make the build run another program. */
  private static final Pattern RUNS_PROGRAM =
      Pattern.compile(
          "RULE_LAUNCH_\\w+|\\w*(_LAUNCHER|AUTO(MOC|UIC|RCC))"
              + "|CMAKE_\\w+_(COMPILE_OBJECT|LINK_EXECUTABLE|CREATE_\\w+_(LIBRARY|MODULE)|ARCHIVE_(CREATE|APPEND|FINISH))"
              + "|CMAKE_(AR|RANLIB|LINKER|(C|CXX|ASM)_COMPILER)");

  /** These read nothing but the paths among their arguments. */
  private static final Set<String> PLAIN_PROGRAMS = Set.of("sleep", "true", "echo");

  private static final Pattern PLAIN_CMAKE_COMMAND =
      Pattern.compile(
          "sleep|true|echo(_append)?|cat|copy\\w*|(make|remove)_directory|remove|rm|rename|touch\\w*|create_\\w+link|compare_files");

  /** These use all that is in a folder. */
  private static final Pattern TAKES_FOLDER =
      Pattern.compile(
          "(?s)file (GLOB\\w*|COPY|INSTALL|ARCHIVE_CREATE)|install DIRECTORY|(aux_source_directory|add_custom_\\w+|execute_process) .*");

  /** The commands with which CMake's modules read a file, such as a header with a version. */
  private static final Pattern READS =
      Pattern.compile(
          "(?s)file (READ|STRINGS|GLOB\\w*|COPY\\w*|MD5|SHA\\w+|SIZE)|configure_file .*");

  /** Longer text is searched for paths word by word, since each blank could be part of one. */
  private static final int MAX_WHOLE_LINE = 300;

  private static final Pattern SEARCHES =
      Pattern.compile("find_\\w+|\\w*_directories|add_subdirectory");

  private final WorkFolder work;
  private final Path project;
  private final MachineFiles machine;
  private final boolean fixedDate;
  private final Map<String, Call> optionalTargets = new HashMap<>();
  private final Set<String> wanted = new HashSet<>();

  /**
   * @param targets those that the pom asks for
   */
  CmakeCalls(
      WorkFolder work,
      Path project,
      List<String> targets,
      MachineFiles machine,
      boolean fixedDate) {
    this.work = work;
    this.project = project;
    this.machine = machine;
    this.fixedDate = fixedDate;
    wanted.addAll(targets);
  }

  /** Call this after the last {@link #visit}, when it is known which targets are built. */
  void finish() {
    optionalTargets.forEach(
        (name, call) -> {
          if (wanted.contains(name)) {
            requirePlainCommands(call);
          }
        });
  }

  /**
   * @throws LinkstageException with the reason, if the project may read something unknown
   */
  void visit(Call call) {
    List<String> args = call.args();
    String first = args.isEmpty() ? "" : args.get(0);
    switch (call.name()) {
      case "add_custom_target" -> {
        args.stream().dropWhile(arg -> !arg.equals("DEPENDS")).forEach(wanted::add);
        if (args.contains("ALL")) {
          requirePlainCommands(call);
        } else {
          optionalTargets.put(first, call);
        }
      }
      case "add_dependencies" -> wanted.addAll(args);
      case "add_custom_command" -> {
        args.stream().dropWhile(arg -> !arg.equals("DEPENDS")).forEach(wanted::add);
        requirePlainCommands(call);
      }
      case "try_run" -> throw unknown(call, "runs a program");
      case "enable_language" -> {
        if (!Set.of("C", "CXX", "ASM", "RC", "OPTIONAL").containsAll(args)) {
          throw unknown(call, "uses another language than C, C++ and assembly");
        }
      }
      default -> {
        if (call.isOwn()) {
          requirePlain(call, first);
        }
      }
    }
    if (call.isOwn() || READS.matcher(call.name() + " " + first).matches()) {
      recordPaths(call, first);
    }
  }

  private void requirePlain(Call call, String first) {
    String name = call.name();
    List<String> args = call.args();
    if (name.equals("execute_process")) {
      requirePlainCommands(call);
    } else if (OPAQUE.contains(name)
        || (name.equals("install") && (args.contains("CODE") || args.contains("SCRIPT")))
        || (name.equals("file") && first.matches("DOWNLOAD|GET_RUNTIME_DEPENDENCIES"))
        || (name.equals("project")
            && args.stream()
                .anyMatch(arg -> arg.matches("ASM_\\w+|Fortran|CUDA|HIP|Swift|OBJC\\w*|ISPC")))) {
      throw unknown(call, "runs a script or program");
    } else if (first.equals("TIMESTAMP")
        && (name.equals("file") || (name.equals("string") && !fixedDate))) {
      throw unknown(call, "uses a date");
    } else if (name.startsWith("set")) {
      for (int i = 0; i + 1 < args.size(); i++) {
        if (RUNS_PROGRAM.matcher(args.get(i)).matches()
            && !args.get(i + 1).matches("(?i)|OFF|FALSE|0|.*ccache(\\.exe)?")) {
          throw unknown(call, "sets " + args.get(i));
        }
      }
    }
  }

  private void requirePlainCommands(Call call) {
    List<String> args = call.args();
    for (int i = 0; i < args.size(); i++) {
      // A custom target's first command needs no keyword.
      boolean bare =
          call.name().equals("add_custom_target")
              && i == (args.size() > 1 && args.get(1).equals("ALL") ? 2 : 1)
              && !args.get(i)
                  .matches("COMMAND|DEPENDS|SOURCES|BYPRODUCTS|COMMENT|WORKING_DIRECTORY|VERBATIM");
      if ((bare || (i > 0 && args.get(i - 1).equals("COMMAND")))
          && !isPlain(args.subList(i, args.size()))) {
        throw unknown(call, "runs " + FileTrees.lastPart(args.get(i)));
      }
    }
    // A build's commands pass through a shell.
    if (args.stream().anyMatch(arg -> arg.matches("(?s)&&?|\\|\\|?|.*(`|\\$[({\\w]).*"))) {
      throw unknown(call, "runs a shell's command");
    }
  }

  private static boolean isPlain(List<String> command) {
    return PLAIN_PROGRAMS.contains(command.get(0))
        || (FileTrees.lastPart(command.get(0)).matches("cmake(\\.exe)?")
            && command.size() > 2
            && command.get(1).equals("-E")
            && PLAIN_CMAKE_COMMAND.matcher(command.get(2)).matches());
  }

  private void recordPaths(Call call, String first) {
    boolean whole = TAKES_FOLDER.matcher(call.name() + " " + first).matches();
    List<String> words =
        call.args().stream()
            .flatMap(String::lines)
            .flatMap(
                line ->
                    line.length() > MAX_WHOLE_LINE
                        ? Stream.of(line.split("\\s+", -1))
                        : Stream.of(line))
            .toList();
    List<Path> paths = new ArrayList<>(NamedPaths.in(words));
    paths.addAll(NamedPaths.searchedBy(words));
    for (String arg : call.args()) {
      // A pattern stands for the folder that it starts in.
      String text = whole ? arg.replaceFirst("(?s)[^/]*[*?\\[].*", "") : arg;
      Path path = text.contains("\n") ? null : FileTrees.parse(text).orElse(null);
      if (path != null && path.isAbsolute()) {
        paths.add(path.normalize());
      } else if (path != null && text.contains("..")) {
        Stream.of(FileTrees.parent(call.file()), project)
            .forEach(folder -> paths.add(folder.resolve(path).normalize()));
      }
    }

    for (Path path : paths) {
      boolean holdsBuild = work.root().startsWith(path) || work.real().startsWith(path);
      if (!holdsBuild) {
        machine.named(path, whole);
      } else if (call.isOwn()
          && path.getNameCount() > 0
          && Files.isDirectory(path)
          && (whole || SEARCHES.matcher(call.name()).matches())
          && !path.equals(work.root())) {
        throw unknown(call, "searches " + path);
      }
    }
  }

  private LinkstageException unknown(Call call, String what) {
    return LinkstageException.of(
        "%s:%s %s, so not all that it reads is known. A project from a <download> would be cached",
        FileTrees.show(work.source(), call.file()), call.line(), what);
  }
}
