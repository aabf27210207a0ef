package dev.linkstage.testing;

import dev.linkstage.install.InstallRequest;
import dev.linkstage.install.Installer;
import dev.linkstage.install.Inventory;
import dev.linkstage.install.Verifier;
import dev.linkstage.install.export.Export;
import dev.linkstage.install.prefix.Change;
import dev.linkstage.install.prefix.Digest;
import dev.linkstage.install.prefix.Prefix;
import dev.linkstage.install.prefix.Stat;
import dev.linkstage.install.prefix.Storage;
import dev.linkstage.layout.FileKind;
import dev.linkstage.layout.Layout;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Built;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Link;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Log;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes libraries of made-up files, and installs them as the install goal does. */
public final class SamplePrefix {
  public static final Arch ARCH = Variants.LINUX_RELEASE.arch();
  public static final String LIB = "S/lib/release/" + ARCH + "/";

  public final Path root;
  public final Path directory;
  public final List<String> warnings = new ArrayList<>();
  public final List<String> explained = new ArrayList<>();
  public final Log log =
      (level, message) -> {
        if (level == Log.Level.WARN) {
          warnings.add(message);
        } else if (level == Log.Level.EXPLAIN) {
          explained.add(message);
        }
      };
  public List<String> layouts = List.of("proposed");
  public Set<Export> exports = Set.of();
  public boolean ownsPrefix;

  public SamplePrefix(Path root) {
    this.root = root;
    this.directory = root.resolve("pre fïx");
  }

  /** A library of files written {@code name=content}; the name tells the role. */
  public Library library(String name, String grade, String... files) {
    List<LibraryFile> made = new ArrayList<>();
    for (String file : files) {
      String[] parts = file.split("=", 2);
      Path source = root.resolve("sources/" + Sha256.of(name + file));
      FileTrees.write(source, parts[1]);
      Role role =
          parts[0].endsWith(".a")
              ? Role.STATIC
              : parts[0].contains(".so")
                  ? Role.SHARED
                  : parts[0].endsWith(".cppm")
                      ? Role.MODULE_SOURCE
                      : parts[0].startsWith("app")
                          ? Role.PROGRAM
                          : FileKind.of(parts[0], FileKind.mercury()).isPresent()
                              ? Role.OTHER
                              : Role.HEADER;
      made.add(new LibraryFile(role, parts[0], source));
    }
    return Library.empty(new Coordinates("g", name, "1"), name, new Variant(new Grade(grade), ARCH))
        .withFiles(made);
  }

  public static Built alone(Library library) {
    return new Built(library, Libraries.NONE);
  }

  public static Built using(Library library, Library... needed) {
    return new Built(
        library.withLinks(Stream.of(needed).map(other -> Link.to(other.target())).toList()),
        Libraries.of(List.of(needed)));
  }

  public Installer installer(Built... built) {
    return new Installer(
        new InstallRequest(
            List.of(built),
            directory,
            layouts.stream().map(name -> Layout.named("", name, "S")).toList(),
            exports,
            false,
            ownsPrefix,
            root.resolve("state/" + built[0].library().name())),
        log);
  }

  public Change.Outcome install(Built... built) {
    return installer(built).install(new HashMap<>());
  }

  public Change.Outcome install(Library... variants) {
    return install(Stream.of(variants).map(SamplePrefix::alone).toArray(Built[]::new));
  }

  public int uninstall(String name, boolean force) {
    return Prefix.write(
        directory,
        new Storage(false),
        log,
        open -> Inventory.uninstall(open, List.of(name), variant -> true, force, log));
  }

  public List<String> problems() {
    return Prefix.read(directory, log, Verifier::verify).problems();
  }

  public Path path(String path) {
    return directory.resolve(path);
  }

  public String read(String path) {
    return Text.read(path(path));
  }

  /** The installed files, without Linkstage's records. */
  public List<String> files() {
    return Tools.tree(directory).stream().filter(path -> !path.startsWith(Prefix.RECORDS)).toList();
  }

  /** Every file, link and folder of the prefix, with its content and mode. */
  public Map<String, String> snapshot() {
    try (Stream<Path> tree = Files.walk(directory)) {
      return tree.collect(
          Collectors.toMap(
              path -> FileTrees.relative(directory, path),
              path -> String.valueOf(Digest.of(path, Stat.of(path, LinkOption.NOFOLLOW_LINKS))),
              (a, b) -> a,
              TreeMap::new));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
