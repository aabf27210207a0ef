<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>catch2</artifactId>
  <version>3.7.1-r1</version>
  <packaging>native</packaging>

  <name>catch2</name>
  <description>Tests for C++.</description>
  <url>https://github.com/catchorg/Catch2</url>
  <licenses><license><name>BSL-1.0</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/catchorg/Catch2/archive/v3.7.1.tar.gz</url>
        <sha256>c991b247a1a0d7bb9c39aa35faf0fe9e19764213f28ffba3109388e62ee0269c</sha256>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DCATCH_INSTALL_DOCS=OFF
          -DCMAKE_UNITY_BUILD=ON
        </args>
      </external>
      <kinds>static</kinds>
      <systemVersion><pkgConfig>catch2-with-main</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
