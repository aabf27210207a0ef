package dev.linkstage.support;

import static org.junit.Assert.assertEquals;

import java.util.List;
import java.util.Optional;
import org.junit.Test;

public class NearestTest {
  @Test
  public void suggestsTheWordThatWasMistyped() {
    List<String> known = List.of("file", "wine", "gcc", "os", "debug", "release");
    assertEquals(Optional.of("wine"), Nearest.of("wnie", known));
    assertEquals(Optional.of("gcc"), Nearest.of("gc", known));
    assertEquals(Optional.of("os"), Nearest.of("so", known));
    assertEquals(Optional.of("debug"), Nearest.of("dbg", known));
    assertEquals(Optional.of("release"), Nearest.of("Relaese", known));
  }

  @Test
  public void suggestsNoWordThatDiffersInHalfOfItsLetters() {
    List<String> known = List.of("file", "ar", "glob");
    assertEquals(Optional.empty(), Nearest.of("wine", known));
    assertEquals(Optional.empty(), Nearest.of("cl", known));
    assertEquals(Optional.empty(), Nearest.of("zlib", known));
  }
}
