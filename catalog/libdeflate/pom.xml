<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libdeflate</artifactId>
  <version>1.23-r1</version>
  <packaging>native</packaging>

  <name>libdeflate</name>
  <description>Fast compression of whole buffers in the deflate, zlib and gzip formats.</description>
  <url>https://github.com/ebiggers/libdeflate</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/ebiggers/libdeflate/archive/refs/tags/v1.23.tar.gz</url>
        <sha256>1ab18349b9fb0ce8a0ca4116bded725be7dcbfa709e19f6f983d99df1fb8b25f</sha256>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>-DLIBDEFLATE_BUILD_GZIP=OFF</args>
      </external>
      <systemVersion><pkgConfig>libdeflate</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
