package dev.linkstage.recipe;

import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.state.FileHashes;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.Memo;
import dev.linkstage.state.PathPrograms;
import dev.linkstage.state.RecordCodec;
import dev.linkstage.support.Checksum;
import dev.linkstage.support.Sha256;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Records what a dependency's build learns from its consumer. Which libraries it uses may rest on
 * its checks, so they cannot be named beforehand. A result holds for each consumer that gives the
 * same answers.
 */
final class Questions implements Dependencies {
  /**
   * @param answer a digest of the libraries
   */
  record Asked(List<Link> links, Variant variant, boolean forTools, String answer) {}

  /**
   * @param paths where the consumer's anchors led
   * @param replaced a digest of the folders that the consumer has bound for this dependency
   * @param programs a digest of the programs on PATH; empty if the build ran only the toolchain
   */
  record Answers(
      List<Recipe.Needed> dependencies,
      List<Asked> asked,
      Map<String, String> paths,
      String replaced,
      String programs) {}

  private final SourceConsumer consumer;
  private final PublishedRecipe published;
  private final List<Recipe.Needed> needed;
  private final Dependencies dependencies;
  private final String replaced;
  private final Set<Asked> asked = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Map<String, String> paths = new ConcurrentHashMap<>();

  Questions(SourceConsumer consumer, PublishedRecipe published, List<Recipe.Needed> needed) {
    this.consumer = consumer;
    this.published = published;
    this.needed = needed;
    dependencies = published.dependencies(needed);
    replaced = digest(consumer.boundFor(published));
  }

  /**
   * Asks again in order, and stops at the first difference, so nothing is built that a new build
   * would not need.
   */
  static boolean stillHold(Answers earlier, SourceConsumer consumer, PublishedRecipe published) {
    Questions now = new Questions(consumer, published, earlier.dependencies());
    return earlier.replaced().equals(now.replaced)
        && (earlier.programs().isEmpty() || earlier.programs().equals(now.programs()))
        && earlier.asked().stream()
            .allMatch(
                each ->
                    now.digest(now.ask(each.links(), each.variant(), each.forTools()))
                        .equals(each.answer()))
        && earlier.paths().entrySet().stream()
            .allMatch(path -> consumer.locate(published, path.getKey()).equals(path.getValue()));
  }

  Answers answers(Recipe recipe) {
    boolean runsScripts = recipe.external() != null || !recipe.sources().generators().isEmpty();
    return new Answers(
        needed, List.copyOf(asked), new TreeMap<>(paths), replaced, runsScripts ? programs() : "");
  }

  private String programs() {
    return consumer
        .shared()
        .programs
        .computeIfAbsent(Inputs.MACHINE.searchPath(), PathPrograms::digest);
  }

  private String digest(Map<String, Path> folders) {
    if (folders.isEmpty()) {
      return "";
    }
    String artifact = published.coordinates().artifactId();
    Path record = consumer.spec().stateDirectory().resolve("sibling-digests/folders-" + artifact);
    return new Memo("digest of the folders of " + artifact, record, consumer.log(), folders)
        .get(
            String.class,
            inputs -> {
              List<String> lines = new ArrayList<>(folders.keySet());
              for (Path folder : folders.values()) {
                for (Path file : inputs.walk(folder, inner -> false)) {
                  inputs.dependOn(file);
                  lines.add(file + " " + FileHashes.of(file));
                }
              }
              return Sha256.of(lines.toString());
            });
  }

  String locate(String anchored) {
    return paths.computeIfAbsent(anchored, path -> consumer.locate(published, path));
  }

  @Override
  public List<Link> declared() {
    return dependencies.declared();
  }

  @Override
  public List<Target.Dependency> ignored() {
    return List.of();
  }

  @Override
  public Libraries resolve(List<Link> links, Variant variant) {
    return record(links, variant, false);
  }

  @Override
  public Libraries resolveForTools(List<Link> links, Variant variant) {
    return record(links, variant, true);
  }

  private Libraries record(List<Link> all, Variant variant, boolean forTools) {
    List<Link> links =
        all.stream().filter(link -> link.target() instanceof Target.Dependency).toList();
    Libraries libraries = ask(links, variant, forTools);
    if (!links.isEmpty()) {
      asked.add(new Asked(links, variant, forTools, digest(libraries)));
    }
    return libraries;
  }

  private Libraries ask(List<Link> links, Variant variant, boolean forTools) {
    return forTools
        ? dependencies.resolveForTools(links, variant)
        : dependencies.resolve(links, variant);
  }

  private String digest(Libraries libraries) {
    return libraries.libraries().stream()
        .map(library -> consumer.shared().digests.computeIfAbsent(library, this::digest))
        .collect(Collectors.joining(" "));
  }

  /**
   * A published library's files are in folders that are named by their content. A sibling's are
   * not.
   */
  private String digest(Library library) {
    if (!dependencies.isInReactor(library.coordinates())) {
      return RecordCodec.digest(library);
    }
    Path record =
        consumer
            .spec()
            .stateDirectory()
            .resolve("sibling-digests")
            .resolve(Checksum.hex(library.target() + " " + library.variant()));
    return new Memo("digest of " + library.name(), record, consumer.log(), library)
        .get(
            String.class,
            inputs -> {
              library.files().forEach(file -> inputs.dependOn(file.source()));
              return RecordCodec.digest(
                  library.withFiles(List.of()).withIncludeDirs(List.of()),
                  library.files().stream()
                      .map(
                          file ->
                              file.role() + "/" + file.name() + " " + FileHashes.of(file.source()))
                      .toList());
            });
  }
}
