package dev.linkstage.it;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import org.junit.Rule;
import org.junit.Test;

/** Features of the modules of one reactor. */
public class FeaturesIT {
  @Rule public final Sandbox sandbox = Sandbox.inProcess();

  @Test
  public void aModulesOwnSetSwitchesItsSourcesAndDependencies() {
    Project top = sandbox.project("top");
    Project net = FeatureModules.net(top, "").net();
    net.file("src/main/bin/app.c", FeatureModules.PRINT_NET);

    top.mvn("install");
    assertEquals("crypt -", net.run("app"));
    assertTrue(net.installed("lib", "release", "libcrypt1.so").toFile().exists());
    assertFalse(net.installed("lib", "release", "libframes.so").toFile().exists());

    top.mvn("install", "-Dlinkstage.withFeatures=http2,-tls");
    assertEquals("- frames", net.run("app"));

    top.attempt("compile", "-Dlinkstage.withFeatures=htp2").failedWith("no feature 'htp2'");
  }
}
