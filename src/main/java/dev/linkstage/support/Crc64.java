package dev.linkstage.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Two CRCs of different polynomials. That tells accidents apart as well as any 64 bits do, and
 * unlike SHA-256 it is fast before the JIT has warmed up.
 */
public final class Crc64 {
  private final CRC32 high = new CRC32();
  private final CRC32C low = new CRC32C();

  public static long of(String text) {
    Crc64 sum = new Crc64();
    sum.add(text);
    return sum.value();
  }

  public static String hex(String text) {
    return Long.toHexString(of(text));
  }

  public void add(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    high.update(bytes);
    low.update(bytes);
    // No UTF-8 text has this byte.
    high.update(0xff);
    low.update(0xff);
  }

  public long value() {
    return (high.getValue() << 32) | low.getValue();
  }
}
