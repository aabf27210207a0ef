package dev.linkstage.support;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class Sha256Test {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void aFileHasTheHashOfItsBytesAtEverySizeOfTheBuffer() throws IOException {
    Path file = folder.newFile().toPath();
    for (int size : new int[] {0, 4095, 4096, 4097, 20_480, 20_481, 300_000}) {
      byte[] bytes = new byte[size];
      new Random(size).nextBytes(bytes);
      assertEquals(Sha256.of(bytes), Sha256.of(Files.write(file, bytes)));
    }
  }
}
