package dev.linkstage.execute;

import static org.junit.Assert.assertEquals;

import dev.linkstage.state.RecordCodec;
import org.junit.Test;

/** Stands outside the codec's package, as the values of memos do. */
public class StoredEnumTest {
  private enum Hidden {
    ONE
  }

  @Test
  public void anEnumThatIsNotPublicIsReadBack() {
    assertEquals(Hidden.ONE, RecordCodec.read(RecordCodec.write(Hidden.ONE)));
  }
}
