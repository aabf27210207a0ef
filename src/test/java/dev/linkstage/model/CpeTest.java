package dev.linkstage.model;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.testing.Fuzz;
import java.util.List;
import org.junit.Test;

public class CpeTest {
  @Test
  public void theFieldsAfterTheVersionMayBeLeftOut() {
    String whole = "cpe:2.3:a:zlib:zlib:1.3.1:*:*:*:*:*:*:*";
    assertEquals(whole, Cpe.parse("cpe", "cpe:2.3:a:zlib:zlib:1.3.1"));
    assertEquals(whole, Cpe.parse("cpe", whole));
    assertEquals(
        "cpe:2.3:a:x:libsigc\\+\\+:1\\:2:rc1:*:*:*:*:*:*",
        Cpe.parse("cpe", "cpe:2.3:a:x:libsigc\\+\\+:1\\:2:rc1"));
  }

  @Test
  public void aNameThatScannersCannotMatchIsRefused() {
    for (String text :
        List.of(
            "zlib",
            "cpe:/a:zlib:zlib:1.3.1",
            "cpe:2.3:a:zlib:zlib",
            "cpe:2.3:a:zlib:zlib:*",
            "cpe:2.3:a:zlib:zlib:-",
            "cpe:2.3:a:zlib:zlib:${version}",
            "cpe:2.3:a:zlib:zlib:1:*:*:*:*:*:*:*:*")) {
      assertError(() -> Cpe.parse("cpe", text), "cpe:2.3:a:VENDOR:PRODUCT:VERSION");
    }
    Fuzz.text(
        List.of("cpe:2.3:a:x:libsigc\\+\\+:1.0:rc1:*"),
        text -> assertTrue(Cpe.isWhole(Cpe.parse("cpe", text))));
  }
}
