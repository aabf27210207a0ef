package dev.linkstage.lock;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.support.Sha256;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Fuzz;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.Test;

/** The text of {@code linkstage.lock}. */
public class LockFormatTest {
  private static final String WITH_FEATURES =
      "linkstage-lock 2\ng:curl 8 features http2,tls?\ng:ssl 3 features -\n";
  private static final String GOLDEN = Text.read(Path.of("src/test/resources/locks/format-1.lock"));

  private static SortedMap<LockedInput, String> read(String text) {
    return LockFormat.read(text, "linkstage.lock");
  }

  @Test
  public void theFirstFormatIsReadAndWritten() {
    Coordinates geo = new Coordinates("org.example", "geo", "1.0");
    SortedMap<LockedInput, String> inputs = new TreeMap<>();
    Stream.of(
            LockedInput.recipe(geo),
            LockedInput.jar(geo),
            LockedInput.download(geo, "upstream"),
            LockedInput.archive(geo, variant("release", "x86_64-w64-mingw32")),
            LockedInput.archive(geo, variant("debug.asan", "x86_64-linux-gnu")),
            LockedInput.download(
                new DownloadSpec("upstream", List.of("file:/home/a.zip"), null, null, List.of())),
            LockedInput.download(new DownloadSpec("data", List.of(), "g:a:2.1", null, List.of())))
        .forEach(input -> inputs.put(input, Sha256.of(input.toString())));
    assertEquals(GOLDEN, LockFormat.write(inputs));
    assertEquals(inputs, read(GOLDEN));
    assertEquals(inputs, read("# ours\r\n" + GOLDEN.replace("\n", " \r\n\r\n").replace(' ', '\t')));
  }

  @Test
  public void aFeatureThatOnlySomeVariantsHaveIsMarked() {
    assertEquals(WITH_FEATURES, LockFormat.write(read(WITH_FEATURES)));
    LockedFeatures locked = LockedFeatures.parse("http2,tls?").orElseThrow();
    assertEquals(
        List.of(true, true, false, false),
        Stream.of(List.of("http2"), List.of("http2", "tls"), List.of("tls"), List.of("http2", "x"))
            .map(locked::allows)
            .toList());
    assertError(() -> read(WITH_FEATURES.replace("tls?", "tls,")), "line 2");
  }

  private static Variant variant(String grade, String arch) {
    return new Variant(new Grade(grade), Arch.parse("arch", arch));
  }

  @Test
  public void aDamagedLockIsNeverTakenForAShorterOne() {
    String line = GOLDEN.lines().toList().get(1);
    assertError(() -> read(""), "linkstage.lock, line 1", "empty", "mvn linkstage:lock");
    assertError(() -> read(line), "line 1", "is not 'linkstage-lock 1'");
    assertError(() -> read(GOLDEN.substring(0, GOLDEN.length() - 9)), "line 8", "SHA256");
    assertError(() -> read(GOLDEN + "<<<<<<< HEAD\n"), "line 9", "conflict");
    assertError(
        () -> read(GOLDEN + "$data 2.1 download " + "0".repeat(64)), "another checksum", "$data");
    assertEquals(read(GOLDEN), LockFormat.salvage(GOLDEN + "=======\n" + line, "lock"));
    assertError(() -> LockFormat.salvage("linkstage-lock 3\n", "lock"), "format 3", "Upgrade");
  }

  @Test
  public void anyTextIsReadOrRefused() {
    Fuzz.text(
        List.of(GOLDEN, WITH_FEATURES),
        text -> {
          SortedMap<LockedInput, String> inputs = read(text);
          inputs.keySet().forEach(LockedInput::variant);
          assertEquals(inputs.size(), LockFormat.write(inputs).lines().count() - 1);
        });
  }
}
