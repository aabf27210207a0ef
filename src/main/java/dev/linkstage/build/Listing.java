package dev.linkstage.build;

import dev.linkstage.build.generate.GeneratorRuns;
import dev.linkstage.build.source.Discovery;
import dev.linkstage.build.source.Globs;
import dev.linkstage.build.source.SourceTree;
import dev.linkstage.model.spec.GeneratorSpec;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.Log;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Observed;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A module's files. A build that recalls its {@link LastPlan} does not list them again. */
final class Listing {
  /**
   * What a build needs to know of the files even if it plans nothing.
   *
   * @param stamp of the {@link SourceTree#listedFiles}
   * @param otherFolders as {@link SourceTree#otherFolders}
   * @param warns whether listing them gives a warning
   */
  record Digest(String stamp, List<Path> otherFolders, boolean hasTests, boolean warns) {}

  private final ModuleSpec spec;
  private final Globs globs;
  private final Log log;
  private @Nullable SourceTree tree;
  private @Nullable Digest digest;
  private boolean warned;

  Listing(BuildRequest request) {
    spec = request.spec();
    globs = new Globs(spec, request.anchors());
    log = request.options().log();
  }

  Globs globs() {
    return globs;
  }

  SourceTree tree() {
    if (tree == null) {
      SourceTree found = Discovery.discover(spec, globs, this::warn);
      List<String> owners = found.executableNames();
      for (GeneratorSpec generator : spec.sources().generators()) {
        if (generator.owner() != null && !owners.contains(generator.owner())) {
          throw Nearest.unknown(
              "generators: <for>", "tool, program or test", generator.owner(), owners);
        }
      }
      tree = found;
    }
    return tree;
  }

  /** Looks at the files, for a plan that is to be kept. */
  Digest look() {
    digest =
        new Digest(
            Observed.stamps(new TreeSet<>(tree().listedFiles(spec, globs))),
            tree().otherFolders(),
            !tree().tests().isEmpty(),
            warned);
    return digest;
  }

  /** Takes the word of a plan that still holds. Each build gives the warnings. */
  void recall(Digest last) {
    digest = last;
    if (last.warns()) {
      tree();
    }
  }

  Digest digest() {
    return digest == null ? look() : digest;
  }

  /** Every file that the library and programs are made from, under any condition. */
  List<Path> sourceFiles() {
    Set<Path> files = new TreeSet<>(tree().filesWithPrivateHeaders(spec, globs));
    files.addAll(generatorInputs());
    return List.copyOf(files);
  }

  /** Differs after any change to the {@link #sourceFiles}. */
  String sourceStamp() {
    // No plan answers for these: it may read few of them, and they may not exist until later.
    List<Path> others =
        new ArrayList<>(SourceTree.privateHeaders(digest().otherFolders(), spec, globs));
    others.addAll(generatorInputs());
    return digest().stamp() + " " + Observed.stamps(others);
  }

  private List<Path> generatorInputs() {
    return spec.sources().generators().isEmpty()
        ? List.of()
        : GeneratorRuns.inputFiles(spec, globs);
  }

  private void warn(Log.Level level, String message) {
    warned = true;
    log.write(level, message);
  }
}
