package dev.linkstage.it;

import dev.linkstage.testing.Project;

/**
 * The library {@code net}, whose feature {@code tls} needs crypt1 and is on by default, and whose
 * feature {@code http2} needs {@code frames}.
 */
record FeatureModules(Project crypt, Project frames, Project net) {
  static final String OPTIONAL = "<optional>true</optional>";

  /** Prints what each feature's dependency says, or {@code -}. */
  static final String PRINT_NET =
      """
      #include <net.h>
      #include <stdio.h>
      int main(void) { printf("%s %s\\n", net_tls(), net_http2()); return 0; }
      """;

  private static final String FEATURES =
      """
      <features>
        <feature><name>tls</name><default>true</default><dependencies>crypt1</dependencies></feature>
        <feature><name>http2</name><dependencies>frames</dependencies></feature>
        <feature><name>tiny</name><conflicts>http2</conflicts></feature>
      </features>
      <links><link><dependency>crypt1</dependency><private>true</private></link></links>
      """;

  static FeatureModules net(Project top, String configuration) {
    Project crypt = says(top.module("crypt1"), "crypt1", "crypt");
    Project frames = says(top.module("frames"), "frames", "frames");
    Project net =
        top.module("net")
            .dependsOn(crypt, OPTIONAL)
            .dependsOn(frames, OPTIONAL)
            .file(
                "src/main/include/net.h",
                "const char *net_tls(void);\nconst char *net_http2(void);\n");
    String groups = groups(net, "tls", "crypt1") + groups(net, "http2", "frames");
    net.configure(FEATURES + "<groups>" + groups + "</groups>" + configuration);
    return new FeatureModules(crypt, frames, net);
  }

  /** A library that depends on net, and whose {@code NAME_says} gives what net says of tls. */
  Project user(Project top, String name) {
    return says(top.module(name), name, "")
        .dependsOn(net)
        .file(
            "src/main/c/" + name + ".c",
            "#include <net.h>\nconst char *" + name + "_says(void) { return net_tls(); }\n");
  }

  /** A module whose program {@code app} is {@link #PRINT_NET}. */
  static Project app(Project top, String name) {
    return top.module(name).file("src/main/bin/app.c", PRINT_NET);
  }

  static String link(String dependency, String features) {
    return "<links><link><dependency>%s</dependency><features>%s</features></link></links>"
        .formatted(dependency, features);
  }

  /** A library whose one function, {@code NAME_says}, returns this text. */
  static Project says(Project library, String name, String text) {
    return library
        .file("src/main/include/" + name + ".h", "const char *" + name + "_says(void);\n")
        .file(
            "src/main/c/" + name + ".c",
            "const char *" + name + "_says(void) { return \"" + text + "\"; }\n");
  }

  private static String groups(Project net, String feature, String dependency) {
    net.file(
            "src/main/c/" + feature + ".c",
            "#include <%2$s.h>\nconst char *net_%1$s(void) { return %2$s_says(); }\n"
                .formatted(feature, dependency))
        .file(
            "src/main/c/no_" + feature + ".c",
            "const char *net_" + feature + "(void) { return \"-\"; }\n");
    return """
        <group><name>%1$s</name><when>defined(feature %1$s)</when><sources>src/main/c/%1$s.c</sources></group>
        <group><name>no_%1$s</name><when>not defined(feature %1$s)</when><sources>src/main/c/no_%1$s.c</sources></group>
        """
        .formatted(feature);
  }
}
