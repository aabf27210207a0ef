<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>zstd</artifactId>
  <version>1.5.7-r1</version>
  <packaging>native</packaging>

  <name>zstd</name>
  <description>Fast compression in the Zstandard format.</description>
  <url>https://facebook.github.io/zstd/</url>
  <licenses><license><name>BSD-3-Clause OR GPL-2.0-only</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/facebook/zstd/releases/download/v1.5.7/zstd-1.5.7.tar.gz</url>
        <sha256>eb33e51f49a15e023950cd7825ca74a4a2b43db8354825ac24fc1b7ee09e6fa3</sha256>
        <cpe>cpe:2.3:a:facebook:zstandard:1.5.7</cpe>
      </download></downloads>
      <features>
        <feature><name>legacy</name></feature>
      </features>
      <external>
        <tool>cmake</tool>
        <directory>$upstream/build/cmake</directory>
        <args>
          -DZSTD_BUILD_PROGRAMS=OFF
          -DZSTD_BUILD_TESTS=OFF
          -DZSTD_LEGACY_SUPPORT=OFF
        </args>
        <cases>
          <case><when>defined(feature legacy)</when><args>-DZSTD_LEGACY_SUPPORT=ON</args></case>
        </cases>
      </external>
      <systemVersion><pkgConfig>libzstd</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
