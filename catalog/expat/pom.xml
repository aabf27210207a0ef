<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>expat</artifactId>
  <version>2.9.0-r1</version>
  <packaging>native</packaging>

  <name>expat</name>
  <description>A streaming XML parser.</description>
  <url>https://libexpat.github.io</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/libexpat/libexpat/archive/refs/tags/R_2_9_0.tar.gz</url>
        <sha256>6e8ce7b52ebbaa423c59becc7cf1e6875c42e49228c062ac8123c10e700cec27</sha256>
        <cpe>cpe:2.3:a:libexpat_project:libexpat:2.9.0</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <directory>$upstream/expat</directory>
        <args>
          -DEXPAT_BUILD_TOOLS=OFF
          -DEXPAT_BUILD_EXAMPLES=OFF
          -DEXPAT_BUILD_TESTS=OFF
          -DEXPAT_BUILD_DOCS=OFF
        </args>
      </external>
      <systemVersion><pkgConfig>expat</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
