<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>zlib</artifactId>
  <version>1.3.1-r1</version>
  <packaging>native</packaging>

  <name>zlib</name>
  <description>Compression in the deflate, zlib and gzip formats.</description>
  <url>https://zlib.net</url>
  <licenses><license><name>Zlib</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/madler/zlib/releases/download/v1.3.1/zlib-1.3.1.tar.gz</url>
        <sha256>9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23</sha256>
        <cpe>cpe:2.3:a:zlib:zlib:1.3.1</cpe>
        <patches>src/patches/mingw.patch</patches>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>-DZLIB_BUILD_EXAMPLES=OFF</args>
      </external>
      <systemVersion><pkgConfig>zlib</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
