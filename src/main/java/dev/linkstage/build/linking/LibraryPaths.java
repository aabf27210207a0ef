package dev.linkstage.build.linking;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.model.Kind;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Role;
import dev.linkstage.model.Target;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tells from a file's content what kind of library it is, and what must be shipped for it to load.
 */
public final class LibraryPaths {
  private static final String MACH_O_64 = "\u00cf\u00fa\u00ed\u00fe";
  private static final int LC_ID_DYLIB = 0xd;
  private static final int MH_DYLIB = 6;

  /** The script that stands for a symbolic link from {@code libx.so} to {@code libx.so.1}. */
  private static final Pattern FORWARD =
      Pattern.compile(
          "(?s)\\s*(?:/\\*.*?\\*/\\s*)?INPUT\\s*\\(\\s*\"?([^\\s\"()/\\\\\\p{Cntrl}]+)\"?\\s*\\)\\s*");

  private LibraryPaths() {}

  /**
   * The file behind a shared library or its forwarding script, under the name that the loader asks
   * for.
   */
  public static LibraryFile loaded(String where, Path shared) {
    LibraryFile runtime =
        describe(where, new Target.External(shared.toString()), shared, dllsNear(shared)).runtime();
    if (runtime == null) {
      throw new LinkstageException(
          where + ": " + shared + " is not a shared library. Rename it, or build it again.");
    }
    return runtime;
  }

  /**
   * @param dlls finds a DLL by its name, for an import library
   */
  static Linkable.LibraryPath describe(
      String where, Target target, Path named, Function<String, Optional<Path>> dlls) {
    if (!Files.isRegularFile(named)) {
      throw missing(where, named);
    }
    Path file = forwarded(named);
    String start = BinaryFile.read(file, in -> in.text(0, 8));
    String name = FileTrees.name(file);
    if (Archives.isArchive(start)) {
      if (target instanceof Target.Bundled) {
        Archives.refuseThin(where, file, start);
      }
      Optional<String> dll =
          name.endsWith(".dll.a") || name.endsWith(".lib")
              ? Archives.importedDll(file)
              : Optional.empty();
      return dll.isEmpty()
          ? new Linkable.LibraryPath(target, file, Kind.STATIC, null)
          : new Linkable.LibraryPath(
              target,
              file,
              Kind.SHARED,
              dlls.apply(dll.get())
                  .map(found -> new LibraryFile(Role.RUNTIME, dll.get(), found))
                  .orElse(null));
    }
    if (name.endsWith(".o") || name.endsWith(".obj")) {
      return new Linkable.LibraryPath(target, file, Kind.STATIC, null);
    }
    if (name.endsWith(".tbd")) {
      return new Linkable.LibraryPath(target, file, Kind.SHARED, null);
    }
    Optional<Elf> elf = Elf.read(file).filter(Elf::isSharedLibrary);
    if (elf.isEmpty()
        && !name.endsWith(".dylib")
        && !(start.startsWith("MZ") && name.toLowerCase(Locale.ROOT).endsWith(".dll"))) {
      throw new LinkstageException(
          where
              + ": "
              + file
              + " is not a static library, a shared library or an object. Name the library itself; for a linker script that stands for several, use <system>.");
    }
    String loaded =
        elf.map(Elf::soname)
            .or(() -> start.startsWith(MACH_O_64) ? installName(file) : Optional.empty())
            .orElse(name);
    return new Linkable.LibraryPath(
        target,
        file,
        Kind.SHARED,
        new LibraryFile(Role.RUNTIME, loaded.substring(loaded.lastIndexOf('/') + 1), file));
  }

  /**
   * Looks for a DLL where builds and installers put it: beside its import library, or in {@code
   * bin}.
   */
  static Function<String, Optional<Path>> dllsNear(Path file) {
    return name ->
        Stream.of(
                file.resolveSibling(name),
                FileTrees.parent(file).resolveSibling("bin").resolve(name))
            .filter(Files::isRegularFile)
            .findFirst();
  }

  private static Path forwarded(Path file) {
    Matcher script =
        FORWARD.matcher(
            BinaryFile.read(
                file,
                in -> in.size() > 1024 ? "" : new String(in.bytes(0, in.size()).array(), UTF_8)));
    return script.matches() && Files.isRegularFile(file.resolveSibling(script.group(1)))
        ? file.resolveSibling(script.group(1))
        : file;
  }

  private static Optional<String> installName(Path dylib) {
    return BinaryFile.read(
        dylib,
        file -> {
          ByteBuffer header = file.bytes(0, 32).order(ByteOrder.LITTLE_ENDIAN);
          ByteBuffer commands = file.bytes(32, header.getInt(20)).order(ByteOrder.LITTLE_ENDIAN);
          for (int at = 0;
              header.getInt(12) == MH_DYLIB && at < commands.capacity();
              at += Math.max(8, commands.getInt(at + 4))) {
            if (commands.getInt(at) == LC_ID_DYLIB) {
              return Optional.of(file.name(commands, (long) at + commands.getInt(at + 8)));
            }
          }
          return Optional.empty();
        });
  }

  private static LinkstageException missing(String where, Path file) {
    if (Files.isDirectory(file)) {
      return new LinkstageException(
          where + ": " + file + " is a folder. Name the library file in it.");
    }
    String[] beside = FileTrees.parent(file).toFile().list();
    return new LinkstageException(
        where
            + ": there is no library file or installed library at "
            + file
            + "."
            + Nearest.of(
                    FileTrees.name(file),
                    beside == null ? List.of() : Stream.of(beside).sorted().toList())
                .map(near -> " Did you mean '" + near + "'?")
                .orElse(" Correct the path, or build or install that library first."));
  }
}
