package dev.linkstage.maven;

import static org.junit.Assert.assertEquals;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Maven;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Zips;
import java.nio.file.Path;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;

/** What the goals add and init refuse, before they change a file. */
public class AddMojoTest {
  @Rule public final Sandbox sandbox = new Sandbox();
  @Rule public final GoalHarness harness = new GoalHarness();

  @Test
  public void thePomStaysAsItIsUnlessANewNativeLibraryIsNamed() throws Exception {
    Project app = sandbox.project("app").dependsOn(sandbox.project("geo"));
    String pom = app.read("pom.xml");
    String library = "linkstage.library=" + app.groupId();
    Zips.write(
        Path.of("target/harness-repository", app.groupId().replace('.', '/'), "java/1/java-1.jar"),
        Map.of("A.class", new byte[1]));

    harness.fail(app, "add").has("needs a library", "GROUP:ARTIFACT:VERSION");
    harness.fail(app, "add", "linkstage.library=zlib", "linkstage.scope=tests").has("'test'?");
    harness.fail(app, "add", library + ":a:1</version>").has("GROUP:ARTIFACT:VERSION");
    harness.fail(app, "add", library + ":app:2").has("this module itself");
    harness.fail(app, "add", library + ":geo:2").has("already depends on version 1.0");
    harness.fail(app, "add", library + ":goe:1.0").has("cannot get", "Check its spelling");
    harness.fail(app, "add", library + ":java:1").has("is not a native library");
    harness.run(app, "add", library + ":geo:1.0").has("already depends on");
    assertEquals(pom, app.read("pom.xml"));
  }

  @Test
  public void aNameMustBeInTheCatalogueAndInARepository() throws Exception {
    Project app = sandbox.project("app");
    String pom = app.read("pom.xml");
    Path bom =
        Path.of("target/harness-repository/dev/linkstage/catalog/bom", Maven.PLUGIN_VERSION)
            .resolve("bom-" + Maven.PLUGIN_VERSION + ".pom");
    FileTrees.delete(FileTrees.parent(bom));
    harness.fail(app, "add", "linkstage.library=zlib").has("mvn -f catalog install");

    FileTrees.copy(Path.of("catalog/bom/pom.xml"), bom);
    harness.fail(app, "add", "linkstage.library=curl").has("Did you mean 'libcurl'?");
    harness
        .fail(app, "add", "linkstage.library=zlib")
        .has("cannot get dev.linkstage.catalog:zlib:1.");
    assertEquals(pom, app.read("pom.xml"));
  }

  @Test
  public void initNamesTheParameterThatIsWrong() {
    Project app = sandbox.project("app");
    harness.fail(app, "init", "linkstage.template=progam").has("Did you mean 'program'");
    harness.fail(app, "init", "linkstage.template=recipe").has("-Dlinkstage.url=");
    harness.fail(app, "init", "linkstage.url=file:a.zip").has("-Dlinkstage.template=recipe");
  }
}
