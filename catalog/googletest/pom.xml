<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>googletest</artifactId>
  <version>1.16.0-r1</version>
  <packaging>native</packaging>

  <name>googletest</name>
  <description>GoogleTest and GoogleMock: tests and mocks for C++.</description>
  <url>https://google.github.io/googletest/</url>
  <licenses><license><name>BSD-3-Clause</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/google/googletest/archive/v1.16.0.tar.gz</url>
        <sha256>78c676fc63881529bf97bf9d45948d905a66833fbfa5318ea2cd7478cb98f399</sha256>
        <cpe>cpe:2.3:a:google:google_test:1.16.0</cpe>
      </download></downloads>
      <external><tool>cmake</tool></external>
      <kinds>static</kinds>
      <systemVersion><pkgConfig>gmock_main</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
