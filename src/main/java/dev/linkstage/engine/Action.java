package dev.linkstage.engine;

import dev.linkstage.model.Command;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One step of a build, with the files that it reads and writes. The builder methods modify and
 * return this action, and must not be called after it is added to a {@link Graph}.
 *
 * <p>Before running an action, the engine creates its output folders and deletes its old outputs.
 * An action with no output runs every time.
 */
public final class Action implements Work {
  sealed interface Body {
    record Program(Command command) implements Body {}

    record Task(String identity, Runnable work) implements Body {}
  }

  /** Extracts the part of an input that affects the action. {@code key} names the function. */
  record View(String key, Function<Path, String> function) {}

  private String label;
  private @Nullable String part;
  private final Body body;
  private final List<Path> inputs = new ArrayList<>();
  private final List<Path> outputs = new ArrayList<>();
  private final List<Path> after = new ArrayList<>();
  private final Map<Path, View> views = new HashMap<>();
  private @Nullable List<Path> searchPath;
  private Lookups lookups = Lookups.NONE;
  private List<Path> inputFolders = List.of();
  private List<Path> precompiled = List.of();
  private @Nullable Path outputFolder;
  private @Nullable Path stdout;
  private boolean compilation;
  private @Nullable List<Action> describedAs;
  private String whyAlways = "it runs every time";
  private boolean linkableOutputs;
  private boolean optional;
  private @Nullable Signature signature;
  private @Nullable Supplier<Reuse> reuse;
  private List<String> launcher = List.of();

  private UnaryOperator<String> onFailure = UnaryOperator.identity();

  private Action(String label, Body body) {
    this.label = label;
    this.body = body;
  }

  public static Action command(String label, Command command) {
    return new Action(label, new Body.Program(command));
  }

  /** An action that runs in this JVM, and again whenever {@code identity} changes. */
  public static Action task(String label, String identity, Runnable work) {
    return new Action(label, new Body.Task(identity, work));
  }

  /**
   * A task that throws if its inputs are wrong, and otherwise writes the empty file {@code passed}.
   */
  public static Action check(String label, String identity, Path passed, Runnable check) {
    return task(
            label,
            identity,
            () -> {
              check.run();
              FileTrees.write(passed, "");
            })
        .outputs(List.of(passed));
  }

  /** Adds files whose content decides the result. */
  public Action inputs(List<Path> files) {
    inputs.addAll(files);
    return this;
  }

  public List<Path> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  /**
   * Adds an input that reruns the action only when the result of {@code view} changes, such as a
   * shared library's interface. This applies even if the program reports the file as read.
   */
  public Action input(Path file, String key, Function<Path, String> view) {
    inputs.add(file);
    views.put(file, new View(key, view));
    return this;
  }

  /** Adds files that the action must write. */
  public Action outputs(List<Path> files) {
    for (Path file : files) {
      if (!outputs.contains(file)) {
        outputs.add(file);
      }
    }
    return this;
  }

  @Override
  public List<Path> outputs() {
    return Collections.unmodifiableList(outputs);
  }

  /** Adds order-only dependencies, which are built first but never make the action stale. */
  public Action after(List<Path> files) {
    after.addAll(files);
    return this;
  }

  /**
   * Appends folders to the program's search path. The action reruns when a new file, in these
   * folders or beside a file that it read, has a name that it may have looked for.
   */
  public Action searchPath(List<Path> folders) {
    searchPath = List.copyOf(searchPath == null ? folders : joined(searchPath, folders));
    signature = null;
    return this;
  }

  /** Null if the program has no search path. */
  @Nullable List<Path> searchPath() {
    return searchPath;
  }

  /** Says where else the program searches, and for what. */
  public Action lookups(Lookups more) {
    lookups = more;
    return this;
  }

  Lookups lookups() {
    return lookups;
  }

  boolean searches() {
    return searchPath != null || !lookups.equals(Lookups.NONE);
  }

  /** Adds an input that stands for the files that its own action read: a precompiled header. */
  public Action precompiled(Path file) {
    precompiled = joined(precompiled, List.of(file));
    return inputs(List.of(file));
  }

  List<Path> precompiled() {
    return precompiled;
  }

  /**
   * For a program that reports nothing and searches no path: it reruns after any change under these
   * folders.
   */
  public Action inputFolders(List<Path> folders) {
    inputFolders = List.copyOf(folders);
    signature = null;
    return this;
  }

  List<Path> inputFolders() {
    return inputFolders;
  }

  /**
   * Names a folder that compilers search, and in which only actions with this folder write. The
   * engine empties it when a file in it may be left over from an action that is gone.
   */
  public Action outputFolder(Path folder) {
    outputFolder = folder;
    return this;
  }

  @Nullable Path outputFolder() {
    return outputFolder;
  }

  /** Sends the program's standard output to this file, which becomes an output. */
  public Action stdout(Path file) {
    stdout = file;
    signature = null;
    return outputs(List.of(file));
  }

  @Nullable Path stdout() {
    return stdout;
  }

  /** Prefixes the command with a launcher such as {@code ccache}. Changing it reruns nothing. */
  public Action launcher(List<String> words) {
    launcher = List.copyOf(words);
    return this;
  }

  public List<String> launcher() {
    return launcher;
  }

  /**
   * Offers the result to the shared cache, for a program whose inputs are all declared or reported.
   * The engine asks only when the action is stale.
   */
  public Action reusable(Supplier<Reuse> how) {
    reuse = how;
    return this;
  }

  /** Null if the result was not offered. */
  @Nullable Reuse reuse() {
    return reuse == null ? null : reuse.get();
  }

  /** Adds the action to the compilation database, with its first input and first output. */
  public Action asCompilation() {
    compilation = true;
    return this;
  }

  public boolean isCompilation() {
    return compilation;
  }

  /**
   * Puts these compiles, which never run, into the compilation database in place of this action.
   */
  public Action describedAs(List<Action> plain) {
    describedAs = List.copyOf(plain);
    return this;
  }

  /** What the compilation database lists for this action. */
  public List<Action> compilations() {
    return describedAs != null ? describedAs : compilation ? List.of(this) : List.of();
  }

  public Action labelled(String other) {
    label = other;
    return this;
  }

  /**
   * Says that other builds may hard-link the outputs, which changes their timestamps but not their
   * content.
   */
  public Action withLinkableOutputs() {
    linkableOutputs = true;
    return this;
  }

  boolean hasLinkableOutputs() {
    return linkableOutputs;
  }

  /**
   * Lets the program fail without failing the build. Its outputs are then empty files, and it is
   * not run again until a declared input changes. A deferral can ask {@link #hasFailed}.
   */
  public Action optional() {
    optional = true;
    return this;
  }

  boolean isOptional() {
    return optional;
  }

  /** Whether the {@link #optional} action that wrote this output has failed. */
  public static boolean hasFailed(Inputs inputs, Path output) {
    return Boolean.parseBoolean(
        inputs.derive(
            output, "is empty", machine -> String.valueOf(output.toFile().length() == 0)));
  }

  /** Sets a function that rewrites a failed program's output (without colours) for the user. */
  public Action onFailure(UnaryOperator<String> reword) {
    onFailure = reword;
    return this;
  }

  UnaryOperator<String> onFailure() {
    return onFailure;
  }

  @Override
  public String label() {
    return label;
  }

  /** The inputs, followed by the order-only dependencies. */
  @Override
  public List<Path> needs() {
    return after.isEmpty() ? inputs() : joined(inputs, after);
  }

  /** The program and its arguments; none for a task. */
  public List<String> arguments() {
    return body instanceof Body.Program program ? program.command().arguments() : List.of();
  }

  Signature signature(Path workingDirectory) {
    Signature known = signature;
    if (known == null) {
      known = Signature.of(this, workingDirectory);
      signature = known;
    }
    return known;
  }

  Body body() {
    return body;
  }

  @Nullable View view(Path input) {
    return views.isEmpty() ? null : views.get(input);
  }

  @Nullable String part() {
    return part;
  }

  void join(@Nullable String partName, String fullLabel) {
    part = partName;
    label = fullLabel;
  }

  private static List<Path> joined(List<Path> first, List<Path> second) {
    List<Path> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }

  /** Sets the reason that {@code explain} gives if the action has no output, and so always runs. */
  public Action because(String reason) {
    whyAlways = reason;
    return this;
  }

  String whyAlways() {
    return whyAlways;
  }
}
