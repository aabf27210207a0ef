<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>flatbuffers</artifactId>
  <version>23.5.26-r1</version>
  <packaging>native</packaging>

  <name>FlatBuffers</name>
  <description>Serialization that is read in place, with its compiler flatc.</description>
  <url>https://flatbuffers.dev</url>
  <licenses><license><name>Apache-2.0</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/google/flatbuffers/archive/v23.5.26.tar.gz</url>
        <sha256>1cce06b17cddd896b6d73cc047e36a254fb8df4d7ea18a46acf16c4c0cd3f3f3</sha256>
        <cpe>cpe:2.3:a:google:flatbuffers:23.5.26</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>-DFLATBUFFERS_BUILD_TESTS=OFF, -DFLATBUFFERS_LIBCXX_WITH_CLANG=OFF</args>
      </external>
      <kinds>static</kinds>
      <systemVersion><pkgConfig>flatbuffers</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
