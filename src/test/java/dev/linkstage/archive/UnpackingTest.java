package dev.linkstage.archive;

import static dev.linkstage.testing.Errors.assertError;
import static dev.linkstage.testing.SampleLibrary.RELEASE;
import static dev.linkstage.testing.SampleLibrary.assertSameLibrary;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.metadata.MetadataFiles;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Fuzz;
import dev.linkstage.testing.SampleLibrary;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import dev.linkstage.testing.Zips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

/** The cache, and archives that are not as they were packed. */
public class UnpackingTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  private SampleLibrary geo;
  private Path main;
  private Path part;

  @Before
  public void pack() {
    geo = new SampleLibrary(sandbox.path("geo"));
    Packer.Packed packed = geo.pack(RELEASE);
    main = packed.main();
    part = packed.variants().get(RELEASE);
  }

  private Library unpack() {
    return SampleLibrary.open(main, sandbox.path("cache")).with(part, RELEASE);
  }

  private void alter(Path archive, Consumer<Map<String, byte[]>> change) throws IOException {
    Map<String, byte[]> entries = Zips.read(archive);
    change.accept(entries);
    Zips.write(archive, entries);
  }

  private void describe(String from, String to) throws IOException {
    alter(
        part,
        entries -> {
          String text = new String(entries.get("variant.json"), UTF_8);
          assertTrue(text, text.contains(from));
          entries.put("variant.json", text.replace(from, to).getBytes(UTF_8));
        });
  }

  @Test
  public void aTruncatedArchiveIsNamed() throws IOException {
    for (Path archive : List.of(part, main)) {
      FileTrees.write(archive, Arrays.copyOf(Files.readAllBytes(archive), 300));
      assertError(this::unpack, archive + " is damaged: it is truncated", "Delete it");
    }
  }

  @Test
  public void anAlteredFileIsRefusedEvenWhenItsOriginalIsCached() throws IOException {
    Path cached = unpack().file(Role.STATIC).orElseThrow().source();
    alter(part, entries -> entries.get("static/libgeo.a")[0]++);
    assertError(
        this::unpack,
        part + " is damaged: it was altered: 'static/libgeo.a' does not have the SHA-256");
    assertEquals("static " + RELEASE, Text.read(cached));
  }

  @Test
  public void anAddedOrMissingFileIsRefused() throws IOException {
    alter(part, entries -> entries.remove("program/tool"));
    assertError(this::unpack, "'program/tool' is missing");
    alter(part, entries -> entries.put("program/other", new byte[1]));
    assertError(this::unpack, "'program/other' was added");
  }

  @Test
  public void anEntryThatLeavesItsFolderIsRefused() throws IOException {
    byte[] original = Files.readAllBytes(part);
    for (String name :
        List.of(
            "../../../out",
            "static/../../out",
            sandbox.path("out").toString(),
            "static\\..\\out",
            "c:out")) {
      FileTrees.write(part, original);
      alter(part, entries -> entries.put(name, new byte[1]));
      assertError(this::unpack, part + " is refused", "leaves its folder");
    }
    FileTrees.write(part, original);
    describe("\"geo.int\"", "\"../../../../out\"");
    assertError(this::unpack, "'../../../../out' leaves its folder");
    assertEquals(
        List.of(),
        Tools.tree(sandbox.path("")).stream().filter(path -> path.endsWith("out")).toList());
  }

  @Test
  public void anAbsurdExpansionIsRefusedWhetherOrNotItIsDeclared() throws IOException {
    alter(part, entries -> entries.put("other/geo.int", new byte[1 << 20]));
    assertError(this::unpack, "'other/geo.int' expands beyond the 5 bytes");
    describe("\"size\": 5,", "\"size\": " + Long.MAX_VALUE + ",");
    assertError(this::unpack, "would expand to more than 64 MiB and 100 times its size");
    alter(part, entries -> entries.put("variant.json", new byte[Text.MAX_BYTES + 1]));
    assertError(this::unpack, "'variant.json' expands beyond the limit of 16 MiB");
  }

  @Test
  public void aNewerFormatAsksForANewerPlugin() throws IOException {
    describe("\"format\": 1", "\"format\": 3");
    assertError(this::unpack, "variant.json in " + part + " has format 3", "Upgrade");
  }

  @Test
  public void anArchiveUnderAnotherNameIsRefused() {
    assertError(
        () -> SampleLibrary.open(main, sandbox.path("cache")).with(part, SampleLibrary.WINDOWS),
        "should hold org.example:geo in debug.asan/",
        "holds org.example:geo in release/");
    assertError(
        () ->
            MainArtifact.read(
                main,
                new Coordinates("org.example", "vec", "1.0"),
                new ArchiveCache(new SharedCache(sandbox.path("cache")), Log.NONE)),
        "holds the library org.example:geo:1.0, not org.example:vec:1.0");
  }

  @Test
  public void anyDamagedByteGivesOurOwnErrorOrTheRightLibrary() throws IOException {
    byte[] original = Files.readAllBytes(part);
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < Fuzz.ROUNDS / 5; round++) {
      byte[] bytes = original.clone();
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      part = Files.write(sandbox.path(round + ".zip"), bytes);
      try {
        assertSameLibrary(geo.library(RELEASE), unpack());
      } catch (LinkstageException e) {
        assertTrue(e.getMessage(), e.getMessage().contains(part.toString()));
        refused++;
      }
    }
    assertTrue(refused > Fuzz.ROUNDS / 10);
  }

  @Test
  public void equalContentSharesAFolderAndNewCodeKeepsTheHeadersFolder() throws IOException {
    Library first = unpack();
    FileTime unpacked = Files.getLastModifiedTime(first.file(Role.STATIC).orElseThrow().source());
    part = Files.copy(part, sandbox.path("copy.zip"));
    assertEquals(first, unpack());
    assertEquals(
        unpacked, Files.getLastModifiedTime(first.file(Role.STATIC).orElseThrow().source()));

    FileTrees.write(geo.base.resolve("src/main/c/geo.c"), "// new");
    FileTrees.write(geo.library(RELEASE).file(Role.STATIC).orElseThrow().source(), "new");
    part = geo.pack(RELEASE).variants().get(RELEASE);
    assertEquals(first.files(Role.HEADER), unpack().files(Role.HEADER));
    assertEquals("new", Text.read(unpack().file(Role.STATIC).orElseThrow().source()));
    assertEquals("static " + RELEASE, Text.read(first.file(Role.STATIC).orElseThrow().source()));
  }

  @Test
  public void aCacheThatWasEditedOrPartlyDeletedIsMended() throws IOException {
    Library library = unpack();
    Files.writeString(library.file(Role.HEADER).orElseThrow().source(), "edited in an IDE");
    Files.delete(library.file(Role.SHARED).orElseThrow().source());
    assertSameLibrary(geo.library(RELEASE), unpack());
    Path metadata =
        MetadataFiles.find(
                Inputs.MACHINE, library.file(Role.STATIC).orElseThrow().source(), RELEASE.arch())
            .orElseThrow();
    Files.delete(metadata);
    unpack();
    assertTrue(Files.exists(metadata));
  }

  @Test
  public void anEditOfTheCacheThatKeepsSizeAndDateIsMended() throws IOException {
    Path header = unpack().file(Role.HEADER).orElseThrow().source();
    String original = Text.read(header);
    FileTime date = Files.getLastModifiedTime(header);
    Files.writeString(header, "x".repeat((int) Files.size(header)));
    Files.setLastModifiedTime(header, date);
    unpack();
    assertEquals(original, Text.read(header));
  }

  @Test
  public void processesAndThreadsShareOneCache() {
    List<LibraryFile> many =
        IntStream.range(0, 300)
            .mapToObj(i -> geo.file(Role.OTHER, i + ".int", "many", "file " + i))
            .toList();
    Library packed = geo.library(RELEASE).plusFiles(many);
    geo.pack(List.of(packed));
    List<String> racer =
        Tools.java(
            List.of("-XX:TieredStopAtLevel=1"), Racer.class, main, part, sandbox.path("cache"));
    Runnable process = () -> Tools.run(Path.of("."), racer.toArray());
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      Stream.generate(() -> CompletableFuture.runAsync(process, pool))
          .limit(3)
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      pool.shutdown();
    }
    assertSameLibrary(packed, unpack());
  }

  /** Unpacks from four threads, each of which must then see every file whole. */
  public static final class Racer {
    private Racer() {}

    public static void main(String[] arguments) {
      Runnable unpack =
          () ->
              SampleLibrary.open(Path.of(arguments[0]), Path.of(arguments[2]))
                  .with(Path.of(arguments[1]), RELEASE)
                  .files(Role.OTHER)
                  .stream()
                  .filter(file -> !file.name().equals("geo.int"))
                  .forEach(
                      file ->
                          assertEquals(
                              "file " + file.name().replace(".int", ""), Text.read(file.source())));
      Stream.generate(() -> CompletableFuture.runAsync(unpack, task -> new Thread(task).start()))
          .limit(4)
          .toList()
          .forEach(CompletableFuture::join);
    }
  }
}
