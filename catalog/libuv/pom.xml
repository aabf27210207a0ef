<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libuv</artifactId>
  <version>1.50.0-r1</version>
  <packaging>native</packaging>

  <name>libuv</name>
  <description>An event loop, with asynchronous files, sockets and processes.</description>
  <url>https://libuv.org</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/libuv/libuv/archive/refs/tags/v1.50.0.tar.gz</url>
        <sha256>b1ec56444ee3f1e10c8bd3eed16ba47016ed0b94fe42137435aaf2e0bd574579</sha256>
        <cpe>cpe:2.3:a:libuv:libuv:1.50.0</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>-DLIBUV_BUILD_TESTS=OFF</args>
      </external>
      <systemVersion><pkgConfig>libuv</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
