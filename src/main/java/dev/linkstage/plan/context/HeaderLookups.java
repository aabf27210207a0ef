package dev.linkstage.plan.context;

import dev.linkstage.engine.Lookups;
import dev.linkstage.model.Command;
import dev.linkstage.model.Language;
import dev.linkstage.plan.source.Directives;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.Latin1;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import dev.linkstage.toolchain.CompileRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a compile looks for. The compiler names its folders and the files that it read, but gcc has
 * no way to name what {@code __has_include} asked for. So that is read from the text of those
 * files, and an operand that is not a plain name stands for every name.
 */
record HeaderLookups(VariantContext context, CompileRequest request) implements Lookups {
  private static final String EMBEDS = "!";
  private static final String CLOCK = "@";
  private static final List<String> CLOCK_MACROS = List.of("__DATE__", "__TIME__", "__TIMESTAMP__");
  private static final List<String> QUERIES =
      List.of("has_include", "HAS_INCLUDE", "has_embed", "HAS_EMBED");

  private static final Pattern COMPILED = Pattern.compile("\\.([gp]ch|[gp]cm|ifc)$");

  /** A file name that leads out of the folder in which it is looked up. */
  private static final Pattern OUTSIDE =
      Pattern.compile("[\"<]((?:\\.\\./|/|[A-Za-z]:/)[^\"<>\\s]{0,500}\\.\\w++)[\">]");

  @Override
  public Places places(List<Path> read, Scans scans) {
    Set<String> found = scan(read, scans, "file queries", HeaderLookups::queries);
    List<Path> folders = new ArrayList<>(context.toolchain().includeFolders(request, flagFiles()));
    if (found.remove(EMBEDS) || request.language() == Language.RESOURCE) {
      // The assembler looks in the working folder first.
      folders.add(context.spec().baseDirectory());
    }
    found.remove(CLOCK);
    boolean anyName = found.remove(Directives.COMPUTED);
    Set<String> names = new TreeSet<>();
    found.forEach(name -> names.add(name.substring(1)));
    if (anyName) {
      names.addAll(scan(read, scans, "outside names", HeaderLookups::outsideNames));
    }
    return new Places(folders, names, anyName);
  }

  @Override
  public Optional<Command> listEmbedded(List<Path> read, Scans scans) {
    return scan(read, scans, "file queries", HeaderLookups::queries).contains(EMBEDS)
        ? context.toolchain().listEmbedded(request)
        : Optional.empty();
  }

  @Override
  public boolean readsClock(List<Path> read, Scans scans) {
    return scan(read, scans, "file queries", HeaderLookups::queries).contains(CLOCK);
  }

  private List<Path> flagFiles() {
    return context.flagFiles(
        Command.of(context.toolchain().compilerArguments(request)), request.language());
  }

  /** The lines that the scanner gives for the files and for the macros of the command line. */
  private Set<String> scan(
      List<Path> read, Scans scans, String key, UnaryOperator<String> scanner) {
    Set<String> found = new TreeSet<>();
    scanner.apply(context.definitions(request)).lines().forEach(found::add);
    for (Path file : read) {
      String lines = scans.derive(file, key, inputs -> scanFile(inputs, file, scanner));
      if (!lines.isEmpty()) {
        lines.lines().forEach(found::add);
      }
    }
    found.remove("");
    return found;
  }

  /** Reads in pieces, because the file may be a large one that is embedded. */
  private static String scanFile(Inputs inputs, Path file, UnaryOperator<String> scanner) {
    if (COMPILED.matcher(file.toString()).find()) {
      return "";
    }
    StringBuilder lines = new StringBuilder();
    try (InputStream in = inputs.open(file)) {
      for (byte[] piece = in.readNBytes(Text.MAX_BYTES);
          piece.length > 0;
          piece = in.readNBytes(Text.MAX_BYTES)) {
        lines.append(scanner.apply(Latin1.of(piece)));
      }
    } catch (IOException e) {
      throw LinkstageException.io("read", file, e);
    }
    return lines.toString();
  }

  static String queries(String text) {
    Stream<String> names =
        QUERIES.stream().anyMatch(text::contains)
            ? Directives.parse(text).probes().stream()
            : Stream.empty();
    return lines(
            Stream.concat(names, Directives.hasIncbin(text) ? Stream.of(EMBEDS) : Stream.empty()))
        + (CLOCK_MACROS.stream().anyMatch(text::contains) ? CLOCK + "\n" : "");
  }

  private static String outsideNames(String text) {
    return lines(OUTSIDE.matcher(text).results().map(name -> name.group(1)));
  }

  private static String lines(Stream<String> items) {
    return items.map(item -> item + "\n").collect(Collectors.joining());
  }
}
