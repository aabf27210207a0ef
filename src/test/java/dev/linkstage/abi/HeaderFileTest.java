package dev.linkstage.abi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;

import dev.linkstage.testing.Fuzz;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.Test;

public class HeaderFileTest {
  private static final String TEXT =
      "#include <a/b.h>\n#define TWICE(x) \\\n  (2 * x) // why\nint /* a\n b */ f(char c = '\"');\nchar *s = \"/* in */\";\n";

  private static HeaderFile parse(String text) {
    return HeaderFile.parse("x.h", Path.of("x.h"), text);
  }

  @Test
  public void onlyTokensCount() {
    String digest = parse(TEXT).digest();
    assertEquals(digest, parse("\u00ef\u00bb\u00bf" + TEXT.replace("\n", "\r\n")).digest());
    assertEquals(digest, parse(TEXT.replace("why", "what").replace("(2 * x)", "(2*x)")).digest());
    assertNotEquals(digest, parse(TEXT.replace("/* in */", "/* out */")).digest());
  }

  @Test
  public void aLineIsActiveIfAnyOfItsContinuationsIs() {
    assertEquals(List.of("b.h"), parse(TEXT).includes().toList());
    assertEquals(
        List.of(6), parse(TEXT).besides(Set.of(2, 5)).map(HeaderFile.Line::first).toList());
  }

  @Test
  public void anyTextIsRead() {
    Fuzz.text(
        List.of(TEXT, "_ZNK3geo5Shape4areaEv", "?area@Shape@geo@@QEBANXZ"),
        text -> {
          HeaderFile file = parse(text);
          assertEquals(file.digest(), parse(text).digest());
          file.includes().forEach(Exports::names);
          assertNotEquals(List.of(), Exports.names(text));
        });
  }
}
