package dev.linkstage.scaffold;

import static dev.linkstage.testing.Errors.assertError;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Coordinates;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import dev.linkstage.testing.Fuzz;
import dev.linkstage.testing.Sandbox;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.apache.maven.model.Model;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.apache.maven.model.io.xpp3.MavenXpp3Writer;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;
import org.junit.Rule;
import org.junit.Test;

/** In each sample, the text between «» is what the editor must add, and all that it may change. */
public class PomEditorTest {
  private static final NewDependency GEO =
      new NewDependency(new Coordinates("g", "geo", "1"), false, null);

  private static final List<String> SAMPLES =
      List.of(
          """
          <?xml version='1.0'?>
          <!DOCTYPE project [ <!ENTITY unused "a > b"> ]>
          <!-- <project><dependencies></dependencies></project> -->
          <project xmlns:a="/>">
              <name>café &amp; <![CDATA[<dependencies>]]></name>

              <dependencyManagement><dependencies></dependencies></dependencyManagement> <!-- ours -->«

              <dependencies>
                  <dependency>
                      <groupId>g</groupId>
                      <artifactId>geo</artifactId>
                      <version>1</version>
                  </dependency>
              </dependencies>»

              <!-- About the build. -->
              <build><plugins><plugin><dependencies/></plugin></plugins></build>
              <profiles><profile><dependencies></dependencies></profile></profiles>
          </project>
          """,
          """
          <project>
          \t<dependencies>
          \t\t<dependency>
          \t\t\t<artifactId>a</artifactId>
          \t\t</dependency> <!-- why -->«
          \t\t<dependency>
          \t\t\t<groupId>g</groupId>
          \t\t\t<artifactId>geo</artifactId>
          \t\t\t<version>1</version>
          \t\t</dependency>»
          \t\t<!-- <dependency></dependency> -->
          \t</dependencies >
          </project>""",
          """
          <project>
            <dependencies>
              <dependency><artifactId>a</artifactId></dependency>«
              <dependency><groupId>g</groupId><artifactId>geo</artifactId><version>1</version></dependency>»
            </dependencies>
          </project>
          """,
          """
          <project>
            <dependencies>
              <!-- none yet -->«
              <dependency>
                <groupId>g</groupId>
                <artifactId>geo</artifactId>
                <version>1</version>
              </dependency>»
            </dependencies>
          </project>
          """,
          """
          <project><name>x</name><dependencies>«
              <dependency>
                <groupId>g</groupId>
                <artifactId>geo</artifactId>
                <version>1</version>
              </dependency>
            »</dependencies></project>
          """);

  @Rule public final Sandbox sandbox = new Sandbox();

  private static String before(String sample) {
    return sample.replaceAll("(?s)«.*»", "");
  }

  private static String after(String sample) {
    return sample.replaceAll("[«»]", "");
  }

  private static String add(String pom) {
    return new String(PomEditor.add(pom.getBytes(UTF_8), "pom.xml", GEO), UTF_8);
  }

  @Test
  public void onlyTheDependencyIsAddedInEveryEncodingAndLineEnd() {
    for (String sample : SAMPLES) {
      for (String text : List.of(sample, sample.replace("\n", "\r\n"))) {
        assertEquals(after(text), add(before(text)));
        assertArrayEquals(
            after(text).getBytes(ISO_8859_1),
            PomEditor.add(before(text).getBytes(ISO_8859_1), "pom.xml", GEO));
        for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
          assertArrayEquals(
              after("\ufeff" + text).getBytes(charset),
              PomEditor.add(before("\ufeff" + text).getBytes(charset), "pom.xml", GEO));
        }
      }
    }
  }

  @Test
  public void anEmptyElementIsOpened() {
    assertEquals(
        "<project><dependencies ><dependency><groupId>g</groupId><artifactId>geo</artifactId><version>1</version></dependency></dependencies></project>",
        add("<project><dependencies /></project>").replaceAll("\n *", ""));
  }

  @Test
  public void aLinkToThePomAndItsPermissionsStayAndAHardLinkedCopyIsUntouched() throws IOException {
    Path real = sandbox.path("real.xml");
    FileTrees.write(real, before(SAMPLES.get(2)));
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
    Path installed = Files.createLink(sandbox.path("installed.pom"), real);
    Path pom = Files.createSymbolicLink(sandbox.path("pom.xml"), real);
    PomEditor.add(pom, List.of(GEO));
    assertTrue(Files.isSymbolicLink(pom));
    assertEquals(after(SAMPLES.get(2)), Text.read(real));
    assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(real)));
    assertEquals(before(SAMPLES.get(2)), Text.read(installed));
  }

  @Test
  public void anotherKindOfFileIsRefused() {
    assertError(() -> add("groupId: g\n"), "pom.xml", "by hand");
    assertError(() -> add("<project><name></project>"), "pom.xml", "by hand");
  }

  @Test
  public void whateverMavenReadsGainsTheDependencyAndNothingElse() {
    Fuzz.text(
        SAMPLES.stream().map(PomEditorTest::before).toList(),
        input -> {
          String pom = new String(input.getBytes(UTF_8), UTF_8);
          String edited = add(pom);
          Model original;
          try {
            original = new MavenXpp3Reader().read(new StringReader(pom));
          } catch (IOException | XmlPullParserException | RuntimeException e) {
            return;
          }
          try {
            Model changed = new MavenXpp3Reader().read(new StringReader(edited));
            assertEquals(
                pom,
                "g:geo:jar",
                changed
                    .getDependencies()
                    .remove(changed.getDependencies().size() - 1)
                    .getManagementKey());
            assertEquals(pom, written(original), written(changed));
          } catch (IOException | XmlPullParserException e) {
            throw new AssertionError(edited, e);
          }
        });
  }

  private static String written(Model model) throws IOException {
    StringWriter text = new StringWriter();
    try {
      new MavenXpp3Writer().write(text, model);
    } catch (IllegalStateException e) {
      // Maven reads control characters that it cannot write.
      return e.getMessage();
    }
    return text.toString();
  }
}
