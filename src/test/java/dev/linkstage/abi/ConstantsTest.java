package dev.linkstage.abi;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import org.junit.Test;

public class ConstantsTest {
  @Test
  public void realLibrariesStateTheirReleaseInManyWays() {
    assertTrue(Constants.describesRelease("ZLIB_VERNUM", "" + 0x12d0, "1.2.13"));
    assertTrue(Constants.describesRelease("ZLIB_VER_REVISION", "13", "1.2.13-r1"));
    assertTrue(Constants.describesRelease("PNG_LIBPNG_VER", "10648", "1.6.48"));
    assertTrue(Constants.describesRelease("LIBCURL_VERSION_NUM", "" + 0x080e01, "8.14.1"));
    assertTrue(Constants.describesRelease("SQLITE_VERSION_NUMBER", "3046001", "3.46.1"));
    assertTrue(Constants.describesRelease("OPENSSL_VERSION_NUMBER", "" + 0x30500090, "3.5.9"));
    assertTrue(Constants.describesRelease("LZ4_VERSION_NUMBER", "11000", "1.10.0-SNAPSHOT"));
    assertTrue(Constants.describesRelease("GEO_VERSION", "12", "1.3.0"));
    assertTrue(Constants.describesRelease("PACKAGE_BUGREPORT", "\"a@b\"", "2.9.0"));
    assertTrue(Constants.describesRelease("SQLITE_SOURCE_ID", "\"2024-08-13\"", "3.46.1"));
  }

  @Test
  public void otherConstantsAreNoRelease() {
    assertFalse(Constants.describesRelease("GEO_LEVEL", "3", "1.3.0"));
    assertFalse(Constants.describesRelease("GEO_ABI_VERSION", "3", "1.3.0"));
    assertFalse(Constants.describesRelease("TLS_MAX_VERSION", "772", "3.5.9"));
    assertFalse(Constants.describesRelease("GEO_KEY", "\"name\"", "1.3.0"));
    assertFalse(Constants.describesRelease("GEO_ERROR_BAD_VERSION", "3", "1.3.0"));
    assertFalse(Constants.describesRelease("GEO_FIELD_DATE", "3", "1.3.0"));
  }
}
