package dev.linkstage.plan.context;

import dev.linkstage.engine.Reuse;
import dev.linkstage.metadata.ExpandedFlags;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Decides from a compiler's or linker's flags whether its result may be cached. */
final class CommandReuse {
  /** These run code whose inputs nobody reports, or write files where the engine does not look. */
  private static final Pattern OPAQUE =
      Pattern.compile(
          "(?s)-fplugin.*|-fpass-plugin.*|-load|--?plugin(=.*)?|--load-pass-plugin.*|-wrapper|-B.*"
              + "|--?save-temps.*|-fdump-.*|-dump.*|-fopt-info.*|-ftime-.*|-fproc-stat-report.*|-MJ.*"
              + "|-fdiagnostics-(format=.*-file|add-output.*|set-output.*)|-aux-info.*|-a[cdghlmns]*=.*"
              + "|--?Map(=.*)?|-map|--reproduce.*|--why-extract.*|--print-archive-stats.*"
              + "|-fmodules|-fimplicit-module.*|-fprebuilt-.*|-fmodules-cache-path.*|-fauto-profile.*"
              + "|--build-id=uuid|--insert-timestamp|-object_path_lto"
              + "|[-/](Z[iI]|F[aAdmrR].*|doc.*|analyze.*)|(?i:[-/]map(:.*)?)");

  private static final Pattern HARMLESS =
      Pattern.compile("-B(repro|static|dynamic|symbolic.*)|--plugin=.*liblto_plugin\\.(so|dll)");

  /** With these, the working folder may get into the output compressed or hashed. */
  private static final Pattern HIDES_PATHS =
      Pattern.compile(
          "(?s)-flto.*|-gz.*|--compress-debug-sections.*|-emit-llvm|-fembed-.*|-fprofile-.*|--coverage"
              + "|-ftest-coverage|-fcoverage-.*|-fmodule.*|--precompile|c(\\+\\+)?-(header|module)");

  private CommandReuse() {}

  /**
   * @param mapsFolder whether the command keeps the name of its working folder out of the output
   */
  static Reuse of(ExpandedFlags flags, boolean mapsFolder) {
    List<String> words = new ArrayList<>();
    for (ExpandedFlags.Tool tool : ExpandedFlags.Tool.values()) {
      words.addAll(flags.words(tool));
    }
    for (String word : words) {
      if (OPAQUE.matcher(word).matches() && !HARMLESS.matcher(word).matches()) {
        return Reuse.never("with " + word + ", it may read or write files that it does not report");
      }
    }
    return mapsFolder && words.stream().noneMatch(HIDES_PATHS.asMatchPredicate())
        ? Reuse.ANYWHERE
        : Reuse.IN_THIS_FOLDER;
  }
}
