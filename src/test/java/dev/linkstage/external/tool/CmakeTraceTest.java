package dev.linkstage.external.tool;

import static org.junit.Assert.assertEquals;

import dev.linkstage.external.tool.CmakeTrace.Call;
import dev.linkstage.testing.Fuzz;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.Test;

public class CmakeTraceTest {
  private static final List<String> FOREIGN = List.of("/cmake/");
  private static final List<String> LINES =
      List.of(
          "{\"version\":{\"major\":1,\"minor\":2}}",
          "{\"args\":[\"A\",\"1\"],\"cmd\":\"set\",\"file\":\"/cmake/M.cmake\",\"line\":1}",
          "{\"args\":[\"x\"],\"cmd\":\"try_run\",\"file\":\"/cmake/M.cmake\",\"line\":2}",
          "{\"args\":[\"a;b\",\",\\\"file\\\":\\\"/cmake/\"],\"cmd\":\"SET\",\"file\":\"/p/L.txt\",\"line\":3}");

  @Test
  public void onlyTheBulkOfCmakesOwnCallsIsLeftOut() {
    List<Call> calls = new ArrayList<>();
    LINES.forEach(line -> CmakeTrace.read(line, FOREIGN, calls::add));
    assertEquals(
        List.of(
            new Call("try_run", List.of("x"), Path.of("/cmake/M.cmake"), 2, false),
            new Call(
                "set", List.of("a", "b", ",\"file\":\"/cmake/"), Path.of("/p/L.txt"), 3, true)),
        calls);
  }

  @Test
  public void aDamagedLineIsReadOrRefused() {
    Fuzz.text(LINES, line -> CmakeTrace.read(line, FOREIGN, call -> {}));
  }
}
