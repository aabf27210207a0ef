package dev.linkstage.state;

import dev.linkstage.support.Checksum;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Subprocess;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Inputs that record each query and its answer. While the machine gives the same answers, the work
 * would give the same result, so a {@link Memo} can skip the work.
 */
public final class RecordingInputs implements Inputs {
  /** Caches the values of {@link #derive} by the content of their files. */
  public interface Derivations {
    String derive(Path file, String key, Function<Path, String> reader);

    /** Whether the file counts as present, because another module is making it. */
    default boolean promises(Path file) {
      return false;
    }
  }

  private final Inputs machine;
  private final Map<String, String> answers;
  private final AtomicBoolean cacheable;
  private final @Nullable Derivations derivations;

  public RecordingInputs(Inputs machine) {
    this(machine, new ConcurrentHashMap<>(), new AtomicBoolean(true), null);
  }

  private RecordingInputs(
      Inputs machine,
      Map<String, String> answers,
      AtomicBoolean cacheable,
      @Nullable Derivations derivations) {
    this.machine = machine;
    this.answers = answers;
    this.cacheable = cacheable;
    this.derivations = derivations;
  }

  /**
   * A view of this recording with a cache for {@link #derive}. The caller must {@link #dependOn}
   * the files it derives from.
   */
  public RecordingInputs with(Derivations cache) {
    return new RecordingInputs(machine, answers, cacheable, cache);
  }

  @Override
  public boolean isFile(Path path) {
    return record(
        Question.FILE,
        path,
        machine.isFile(path) || (derivations != null && derivations.promises(path)));
  }

  @Override
  public boolean isDirectory(Path path) {
    return record(Question.FOLDER, path, machine.isDirectory(path));
  }

  @Override
  public boolean exists(Path path) {
    return record(Question.EXISTS, path, machine.exists(path));
  }

  @Override
  public boolean isProgram(Path path) {
    return record(Question.PROGRAM, path, machine.isProgram(path));
  }

  @Override
  public Path realPath(Path path) {
    Path real = machine.realPath(path);
    record(Question.REAL_PATH.key(path), real.toString());
    return real;
  }

  @Override
  public List<String> list(Path folder) {
    List<String> names = machine.list(folder);
    record(Question.NAMES.key(folder), Question.answer(names));
    return names;
  }

  @Override
  public List<Path> walk(Path root, Predicate<Path> skip) {
    recordEntries(root);
    return machine.walk(
        root,
        folder -> {
          boolean skipped = skip.test(folder);
          if (!skipped) {
            recordEntries(folder);
          }
          return skipped;
        });
  }

  @Override
  public @Nullable String variable(String name) {
    String value = machine.variable(name);
    record(Question.VARIABLE.key(name), Question.answer(value));
    return value;
  }

  @Override
  public Map<String, String> variables(String regex) {
    Map<String, String> found = machine.variables(regex);
    record(Question.VARIABLES.key(regex), Question.answer(found));
    return found;
  }

  @Override
  public InputStream open(Path file) throws IOException {
    dependOn(file);
    return machine.open(file);
  }

  @Override
  public Subprocess.Result run(
      List<String> command, Path directory, Map<String, String> environment) {
    Subprocess.Result result = machine.run(command, directory, environment);
    if (result.wasKilled()) {
      markUncacheable();
    }
    return result;
  }

  @Override
  public void dependOn(Path file) {
    record(Question.CONTENT.key(file), ContentStamp.ofInput(file));
  }

  /** Records a dependency using a stamp that is old enough to trust; null for a missing file. */
  public void dependOn(Path file, @Nullable FileStamp settled) {
    record(Question.CONTENT.key(file), ContentStamp.of(settled));
  }

  /** Records these files as dependencies, and returns a checksum of their stamps. */
  public String stamp(Collection<Path> files) {
    Checksum sum = new Checksum();
    for (Path file : files) {
      String stamp = ContentStamp.ofInput(file);
      record(Question.CONTENT.key(file), stamp);
      sum.add(file.toString());
      sum.add(stamp);
    }
    return Long.toHexString(sum.value());
  }

  /** Declares an output of the work, so that the work runs again if the file is lost or edited. */
  public void wrote(Path file) {
    answers.put(Question.CONTENT.key(file), ContentStamp.ofOutput(file));
  }

  /** Like {@link #wrote}, for a file that may be hard-linked later, which changes its stamp. */
  public void wroteLinkable(Path file) {
    answers.put(Question.CONTENT.key(file), ContentStamp.withChecksum(file));
  }

  /** Writes an output of the work. */
  public void write(Path file, String text) {
    FileTrees.write(file, text);
    wrote(file);
  }

  @Override
  public void markUncacheable() {
    cacheable.set(false);
  }

  @Override
  public <T> T remember(Memo memo, Class<T> type, Function<Inputs, T> work) {
    return memo.get(this, type, work::apply);
  }

  @Override
  public String derive(Path file, String key, Function<Inputs, String> reader) {
    return derivations == null
        ? reader.apply(this)
        : derivations.derive(file, key, unused -> reader.apply(machine));
  }

  Inputs machine() {
    return machine;
  }

  /** The answers to store; empty if the work must run again next time. */
  Optional<Map<String, String>> answers() {
    if (!cacheable.get()) {
      return Optional.empty();
    }
    Map<String, String> kept = new HashMap<>(answers);
    // A source is both listed and read. Its content stamp answers both questions with one stat.
    answers.forEach(
        (key, answer) -> {
          if (Question.of(key) == Question.CONTENT && ContentStamp.isRegularFile(answer)) {
            kept.remove(Question.FILE.key(key.substring(1)), Question.answer(true));
          }
        });
    return Optional.of(kept);
  }

  /** Records an answer. A conflicting answer means that an input changed during the work. */
  void record(String key, String answer) {
    String earlier = answers.putIfAbsent(key, answer);
    if (earlier != null
        && !earlier.equals(answer)
        && !(Question.of(key) == Question.CONTENT
            && ContentStamp.stampPart(earlier).equals(ContentStamp.stampPart(answer)))) {
      markUncacheable();
    }
  }

  private boolean record(Question question, Path path, boolean answer) {
    record(question.key(path), Question.answer(answer));
    return answer;
  }

  /** Also records each entry's type, because a symlink keeps its name when its target changes. */
  private void recordEntries(Path folder) {
    for (String name : list(folder)) {
      try {
        Path entry = folder.resolve(name);
        if (!isFile(entry)) {
          isDirectory(entry);
        }
      } catch (InvalidPathException e) {
        markUncacheable();
      }
    }
  }
}
