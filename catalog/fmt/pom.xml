<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>fmt</artifactId>
  <version>10.1.1-r1</version>
  <packaging>native</packaging>

  <name>fmt</name>
  <description>Text formatting for C++.</description>
  <url>https://fmt.dev</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/fmtlib/fmt/releases/download/10.1.1/fmt-10.1.1.zip</url>
        <sha256>b84e58a310c9b50196cda48d5678d5fa0849bca19e5fdba6b684f0ee93ed9d1b</sha256>
        <cpe>cpe:2.3:a:fmt:fmt:10.1.1</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DFMT_DOC=OFF
          -DFMT_TEST=OFF
          -DFMT_DEBUG_POSTFIX=
        </args>
      </external>
      <systemVersion><pkgConfig>fmt</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
