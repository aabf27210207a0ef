package dev.linkstage.scaffold;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import java.util.List;
import java.util.Map;
import org.junit.Test;

public class CatalogNamesTest {
  private static final List<String> NAMES =
      List.of("libcurl", "libjpeg-turbo", "libuv", "nlohmann-json", "openssl", "sqlite", "zstd");

  @Test
  public void aNameThatPeopleKnowLeadsToTheCataloguesOwn() {
    assertEquals("openssl", CatalogNames.find("OpenSSL", NAMES));
    Map.of(
            "curl", "libcurl",
            "uv", "libuv",
            "libzstd", "zstd",
            "sqlite3", "sqlite",
            "json", "nlohmann-json",
            "libssl", "openssl",
            "libjpeg", "libjpeg-turbo")
        .forEach(
            (typed, name) ->
                assertError(() -> CatalogNames.find(typed, NAMES), "Did you mean '" + name + "'?"));
    assertFalse(
        assertError(() -> CatalogNames.find("qt", NAMES), "It has: libcurl, ").contains("mean"));
  }
}
