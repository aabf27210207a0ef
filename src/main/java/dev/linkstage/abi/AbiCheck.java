package dev.linkstage.abi;

import dev.linkstage.abi.AbiChange.Effect;
import dev.linkstage.link.VersionOrder;
import dev.linkstage.model.Built;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares a module with an earlier release, and fails if its version or soVersion hides a break.
 */
public final class AbiCheck {
  private static final int MOST_SHOWN = 30;
  private static final Pattern SO_VERSION =
      Pattern.compile(
          ".*\\.so\\.(\\d{1,9})[.\\d]*|.*?\\.(\\d{1,9})[.\\d]*\\.dylib|.*-(\\d{1,9})[.\\d]*\\.dll");

  private final InterfaceReader reader;
  private final ModuleSpec spec;
  private final Log log;
  private final Coordinates baseline;
  private final List<AcceptedBreak> accepted;
  private final Set<AcceptedBreak> used = new HashSet<>();
  private final List<Variant> compared = new ArrayList<>();
  private final Map<AbiChange, List<Variant>> found = new LinkedHashMap<>();
  private final List<String> report = new ArrayList<>();

  /** The shared libraries that have a break, and still their old names. */
  private final Set<String> unrenamed = new LinkedHashSet<>();

  public AbiCheck(InterfaceReader reader, Coordinates baseline, List<AcceptedBreak> accepted) {
    this.reader = reader;
    this.baseline = baseline;
    this.accepted = accepted.stream().filter(one -> one.isFor(baseline.version())).toList();
    spec = reader.spec();
    log = reader.log();
  }

  /** {@code released} gives the baseline in a variant, if it has that one. */
  public void run(List<Built> built, Function<Variant, Optional<Built>> released) {
    FileTrees.delete(reportFile());
    List<Variant> missing = new ArrayList<>();
    for (Built fresh : built) {
      Variant variant = fresh.library().variant();
      released
          .apply(variant)
          .ifPresentOrElse(old -> compare(old, fresh), () -> missing.add(variant));
    }
    if (compared.isEmpty()) {
      throw LinkstageException.of(
          "abi-check: the baseline %s has none of this build's variants (%s), so nothing can be compared. Build a variant that it has, with -Dlinkstage.grades and -Dlinkstage.archs, or add -Dlinkstage.fromSource=missing if its sources are published.",
          baseline, Text.list(missing));
    }
    if (!missing.isEmpty()) {
      say(
          Log.Level.WARN,
          "Not compared, because %s lacks them: %s".formatted(baseline, Text.list(missing)));
    }
    try {
      conclude();
    } finally {
      FileTrees.write(reportFile(), String.join("\n", report) + "\n");
    }
  }

  private void compare(Built released, Built fresh) {
    // A release does not bring its provided dependencies, nor the machine's packages.
    Built old = new Built(released.library(), fresh.libraries().plus(released.libraries().all()));
    Comparison comparison = Comparison.of(reader, old, fresh, false);
    List<AbiChange> changes = new ArrayList<>(comparison.changes());
    String scope = comparison.scope();
    if (comparison.hasCxx()) {
      scope +=
          "; " + Abidiff.compare(old.library(), fresh.library(), spec.stateDirectory(), changes);
    }
    Variant variant = fresh.library().variant();
    say(Log.Level.INFO, "Compared %s with %s: %s".formatted(variant, baseline.version(), scope));
    compared.add(variant);
    changes.forEach(change -> found.computeIfAbsent(change, key -> new ArrayList<>()).add(variant));
    List<AbiChange> open = changes.stream().filter(this::isOpen).toList();
    for (Library part : old.library().parts()) {
      String file = part.file(Role.SHARED).map(LibraryFile::name).orElse("");
      Set<String> own = Exports.of(part, Role.SHARED).keySet();
      boolean anyRenamed = !sharedNames(fresh.library()).containsAll(sharedNames(old.library()));
      // Which of several libraries uses a type is not known, so one new name answers for it.
      if (sharedNames(fresh.library()).contains(file)
          && open.stream()
              .anyMatch(one -> one.symbol().isEmpty() ? !anyRenamed : own.contains(one.symbol()))) {
        unrenamed.add(file);
      }
    }
  }

  private static List<String> sharedNames(Library library) {
    return library.files(Role.SHARED).stream().map(LibraryFile::name).toList();
  }

  private static boolean needsAnswer(AbiChange change) {
    return change.effect() == Effect.BREAK || change.effect() == Effect.UNDECIDED;
  }

  private boolean isOpen(AbiChange change) {
    return needsAnswer(change) && accepted.stream().noneMatch(one -> one.accepts(change));
  }

  private void conclude() {
    List<String> waived = new ArrayList<>();
    for (AbiChange change : List.copyOf(found.keySet())) {
      List<AcceptedBreak> reasons = accepted.stream().filter(one -> one.accepts(change)).toList();
      if (!reasons.isEmpty() && change.effect() != Effect.ADDITION) {
        used.addAll(reasons);
        waived.add(line(change) + "\n    Reason: " + reasons.get(0).reason());
        found.remove(change);
      }
    }
    show(Log.Level.INFO, section("Accepted", waived));
    accepted.stream()
        .filter(one -> !used.contains(one) && one.baseline().equals(baseline.version()))
        .forEach(
            one ->
                log.warn(
                    "%s accepts %s, which did not change in these variants. Check the name."
                        .formatted(one.where(), Text.list(one.names()))));
    show(Log.Level.WARN, section("Not fully compared", lines(Effect.GAP)));
    show(
        Log.Level.WARN,
        section("Old programs run, but their sources may not compile", lines(Effect.SOURCE)));
    List<String> additions = lines(Effect.ADDITION);
    section("Additions", additions);
    String breaks =
        section("Breaks", lines(Effect.BREAK))
            + section(
                "Changes that may be breaks, which only you can tell", lines(Effect.UNDECIDED));
    long[] last = VersionOrder.numbersOf(baseline.version());
    String version = spec.coordinates().version().replaceFirst("-SNAPSHOT$", "");
    if (breaks.isEmpty()) {
      long[] own = VersionOrder.numbersOf(version);
      boolean needsMinor = !additions.isEmpty() && last[0] > 0;
      say(
          needsMinor && own[0] == last[0] && own[1] == last[1] ? Log.Level.WARN : Log.Level.INFO,
          "No %sbreak since %s in what was compared, and %s. That needs %s, and the same soVersion."
              .formatted(
                  waived.isEmpty() ? "" : "other ",
                  baseline.version(),
                  Text.count(additions.size(), "addition"),
                  needsMinor
                      ? "a minor step, to %s.%s".formatted(last[0], last[1] + 1)
                      : "a patch step"));
      return;
    }
    List<String> steps = new ArrayList<>();
    if (VersionOrder.canReplace(version, baseline.version())) {
      steps.add(
          "The version %s hides this. Raise it to %s."
              .formatted(
                  spec.coordinates().version(),
                  last[0] > 0
                      ? "the next major version, " + (last[0] + 1) + ".0"
                      : "the next minor version, 0." + (last[1] + 1)));
    }
    unrenamed.forEach(file -> soVersionStep(file).ifPresent(steps::add));
    if (steps.isEmpty()) {
      show(Log.Level.INFO, breaks);
      say(
          Log.Level.INFO,
          "The version %s announces these breaks since %s.".formatted(version, baseline.version()));
      return;
    }
    report.addAll(steps);
    throw LinkstageException.of(
        "abi-check: programs that were compiled against %s may fail with this version.\n%s%s\nOr, if no program can be affected, add to the plugin's <configuration>:\n  <acceptedBreaks><break><baseline>%s</baseline><names>%s</names><reason>...</reason></break></acceptedBreaks>",
        baseline,
        breaks,
        steps.stream().distinct().collect(Collectors.joining("\n")),
        baseline.version(),
        found.keySet().stream()
            .filter(AbiCheck::needsAnswer)
            .map(change -> change.name().replaceAll("[<,&].*", "*"))
            .distinct()
            .limit(MOST_SHOWN)
            .collect(Collectors.joining(", ")));
  }

  /** A library with no soVersion promises nothing by its name, and so hides nothing. */
  private Optional<String> soVersionStep(String file) {
    Matcher version = SO_VERSION.matcher(file);
    String setting = spec.isBuiltElsewhere() ? "the project's own soversion" : "<soVersion>";
    if (!version.matches()) {
      say(
          Log.Level.WARN,
          "%s has no version in its name, so old programs would load the new one. Set %s to 1."
              .formatted(file, setting));
      return Optional.empty();
    }
    long number =
        Stream.of(1, 2, 3)
            .flatMap(group -> Stream.ofNullable(version.group(group)))
            .mapToLong(Long::parseLong)
            .sum();
    return Optional.of(
        "The soVersion %s hides this, since old programs load the library by that name. Raise %s to %s."
            .formatted(number, setting, number + 1));
  }

  private List<String> lines(Effect effect) {
    return found.keySet().stream().filter(one -> one.effect() == effect).map(this::line).toList();
  }

  private String line(AbiChange change) {
    List<Variant> variants = found.getOrDefault(change, compared);
    return "  - "
        + change.text()
        + (variants.equals(compared) ? "" : " (" + Text.list(variants) + ")");
  }

  /** Adds a list to the report, and returns its start for the log. */
  private String section(String title, List<String> lines) {
    if (lines.isEmpty()) {
      return "";
    }
    report.add(title + ":");
    report.addAll(lines);
    return lines.stream().limit(MOST_SHOWN).collect(Collectors.joining("\n", title + ":\n", "\n"))
        + (lines.size() <= MOST_SHOWN
            ? ""
            : "  and %s more, in %s\n"
                .formatted(
                    lines.size() - MOST_SHOWN, FileTrees.show(spec.baseDirectory(), reportFile())));
  }

  private void show(Log.Level level, String section) {
    if (!section.isEmpty()) {
      log.write(level, section.stripTrailing());
    }
  }

  private void say(Log.Level level, String text) {
    report.add(text);
    log.write(level, text);
  }

  private Path reportFile() {
    return spec.buildDirectory().resolve("abi-check.txt");
  }
}
