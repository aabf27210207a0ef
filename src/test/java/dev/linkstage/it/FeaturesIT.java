package dev.linkstage.it;

import static dev.linkstage.it.FeatureModules.link;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Project;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.nio.file.Path;
import java.util.List;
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

    top.attempt("compile", "-Dlinkstage.withFeatures=htp2")
        .failedWith("feature 'htp2'. Did you mean 'http2'?");
  }

  @Test
  public void eachModuleOfAReactorGetsTheUnionOfItsOwnGraph() {
    Project top = sandbox.project("top");
    FeatureModules libraries = FeatureModules.net(top, "");
    Project net = libraries.net();
    Project mid = libraries.user(top, "mid");
    Project web = libraries.user(top, "web").configure(link("net", "http2"));
    Project more = FeatureModules.app(top, "more").dependsOn(mid, web, net);
    Project less = top.module("less").dependsOn(mid, net).configure(link("net", "-tls"));
    less.file(
        "src/main/bin/app.c",
        "#include <mid.h>\n#include <stdio.h>\nint main(void) { puts(mid_says()); return 0; }\n");
    Project plain = FeatureModules.app(top, "plain").dependsOn(mid, net);

    top.mvn("install")
        .has("features of net: tls (default), http2 (asked for by web)")
        .has("features of net: -tls (dropped by less)");
    assertEquals("crypt frames", more.run("app"));
    assertEquals("crypt -", plain.run("app"));
    assertEquals("-", less.run("app"));
    assertEquals("-", Tools.run(less.directory(), less.built("bin", "release", "app")).strip());
    assertEquals(
        "crypt frames", Tools.run(more.directory(), more.built("bin", "release", "app")).strip());
    assertFalse(less.installed("lib", "release", "libcrypt1.so").toFile().exists());
    assertEquals(List.of(), top.mvn("install").ran());

    net.edit("src/main/c/no_tls.c", "\"-\"", "\"none\"");
    top.mvn("install");
    assertEquals("none", less.run("app"));
  }

  @Test
  public void aLibraryOfHeadersGivesItsConsumerTheDefinesOfBothItsLinkAndItsTests() {
    Project top = sandbox.project("top");
    Project head =
        top.module("head")
            .file("src/main/include/head.h", "")
            .configure(
                """
                <features>
                  <feature><name>one</name><publicDefines>ONE=1</publicDefines></feature>
                  <feature><name>two</name><publicDefines>TWO=2</publicDefines></feature>
                  <feature><name>three</name><publicDefines>THREE</publicDefines></feature>
                </features>
                """);
    Project helper =
        top.module("helper")
            .dependsOn(head)
            .file("src/main/include/helper.h", "")
            .configure(link("head", "two"));
    Project user =
        top.module("user")
            .dependsOn(head)
            .dependsOn(helper, "<scope>test</scope>")
            .file(
                "src/main/bin/app.c",
                "#include <stdio.h>\n#ifndef THREE\nint main(void) { printf(\"%d%d%d\", ONE, TWO, OWN); return 0; }\n#endif\n")
            .configure(
                "<features><feature><name>own</name><default>true</default><defines>OWN=7</defines></feature></features>"
                    + "<links><link><dependency>head</dependency><features>one, -three</features></link></links>");
    top.mvn("install");
    assertEquals("127", user.run("app"));

    user.edit("pom.xml", "</features></link>", "</features><when>compiler = \"gcc\"</when></link>");
    top.attempt("compile").failedWith("a link with <features> cannot test compiler");
  }

  @Test
  public void aPrefixKeepsTheFeaturesThatItsProgramsWereBuiltWith() {
    Project top = sandbox.project("top");
    Project net = FeatureModules.net(top, "").net();
    String prefix = "<prefix>" + sandbox.path("prefix") + "</prefix>";
    FeatureModules.app(top, "first")
        .dependsOn(net)
        .configure(prefix + "<exports>pkg-config,cmake</exports>" + link("net", "http2"));
    Project second = top.module("second").dependsOn(net).configure(prefix);
    second.file("src/main/bin/other.c", FeatureModules.PRINT_NET);

    top.attempt("install")
        .failedWith(
            "with the feature tls: the prefix has first, which was built with the feature http2");
    Path bin = sandbox.path("prefix/MercurySystem/bin/release/" + Project.ARCH);
    assertEquals("crypt frames", Tools.run(bin, bin.resolve("app")).strip());

    second.configure(prefix + link("net", "http2"));
    top.mvn("install");
    assertEquals("crypt frames", Tools.run(bin, bin.resolve("other")).strip());
    Path pc =
        FileTrees.walk(sandbox.path("prefix"), folder -> false).stream()
            .filter(file -> file.endsWith("net.pc"))
            .findFirst()
            .orElseThrow();
    assertEquals("http2 tls", Tools.run(bin, "pkg-config", "--variable=features", pc).strip());
    Project cmake =
        sandbox
            .project("cmake")
            .file(
                "CMakeLists.txt",
                "cmake_minimum_required(VERSION 3.20)\nproject(x C)\nfind_package(net REQUIRED)\nfile(WRITE found \"${net_FEATURES}\")\n");
    Tools.run(
        cmake.directory(), "cmake", "-B", "build", "-DCMAKE_PREFIX_PATH=" + sandbox.path("prefix"));
    assertEquals("http2;tls", cmake.read("found"));
  }
}
