package dev.linkstage;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.Test;

/** Packages depend only downwards, and only {@code maven} knows Maven. */
public class LayeringTest {
  private static final Path SOURCES = Path.of("src/main/java/dev/linkstage");

  /** Top first. Packages on one line do not know each other. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("maven"),
          List.of("abi"),
          List.of("bindings"),
          List.of("recipe", "jni", "report", "dist", "scaffold"),
          List.of("execute"),
          List.of("install", "release", "lock"),
          List.of("archive"),
          List.of("testrun"),
          List.of("external", "check", "download", "debug", "watch"),
          List.of("prebuilt", "resolve"),
          List.of("plan"),
          List.of("engine"),
          List.of("toolchain"),
          List.of("link", "layout", "metadata", "anchor", "condition"),
          List.of("binary"),
          List.of("model"),
          List.of("state"),
          List.of("support"));

  private static final Pattern USE =
      Pattern.compile(
          "import (?:static )?dev\\.linkstage\\.(\\w+)\\.|(org\\.apache\\.maven|org\\.eclipse\\.aether)\\.\\w");

  @Test
  public void packagesDependOnlyDownwards() {
    List<Path> files = FileTrees.walk(SOURCES, folder -> false);
    assertFalse(files.isEmpty());
    List<String> faults = new ArrayList<>();
    for (Path file : files) {
      faults(SOURCES.relativize(file).getName(0).toString(), Text.read(file))
          .forEach(used -> faults.add(file + " uses " + used));
    }
    assertEquals(List.of(), faults);
  }

  @Test
  public void theCheckSeesEachKindOfFault() {
    assertEquals(List.of("plan"), faults("engine", "import dev.linkstage.plan.X;"));
    assertEquals(List.of("toolchain"), faults("engine", "import dev.linkstage.toolchain.X;"));
    assertEquals(List.of("layout"), faults("link", "import static dev.linkstage.layout.X.y;"));
    assertEquals(List.of("maven"), faults("plan", "org.apache.maven.project.MavenProject p;"));
  }

  /** Planning reads the machine only through {@code Inputs}, and never starts the engine. */
  @Test
  public void planningHasNoWayAroundItsInputs() {
    Pattern direct =
        Pattern.compile(
            "\\bFiles(\\.|::)[a-z]|System\\.getenv|toFile\\(\\)|toRealPath|FileTrees(\\.|::)walk|Subprocess\\.run"
                + "|ProcessBuilder|Text\\.(read|bytes)|Json\\.read|Inputs\\.MACHINE|ThreadLocal|engine\\.Engine;");
    assertEquals(
        List.of(),
        FileTrees.walk(SOURCES.resolve("plan"), folder -> false).stream()
            .filter(file -> direct.matcher(Text.read(file)).find())
            .toList());
  }

  @Test
  public void noTwoClassesShareAName() {
    List<String> names =
        FileTrees.walk(SOURCES, folder -> false).stream()
            .map(FileTrees::name)
            .filter(name -> !name.equals("package-info.java"))
            .toList();
    assertEquals(
        List.of(), names.stream().filter(name -> Collections.frequency(names, name) > 1).toList());
  }

  private static List<String> faults(String user, String source) {
    return USE.matcher(source)
        .results()
        .map(use -> Objects.requireNonNullElse(use.group(1), "maven"))
        .filter(used -> !used.equals(user))
        .filter(
            used ->
                layer(used) <= layer(user)
                    || (user.equals("engine") && layer(used) < layer("model")))
        .toList();
  }

  private static int layer(String name) {
    return IntStream.range(0, LAYERS.size())
        .filter(i -> LAYERS.get(i).contains(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("Give the package " + name + " a layer"));
  }
}
