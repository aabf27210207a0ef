<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>xxhash</artifactId>
  <version>0.8.3-r1</version>
  <packaging>native</packaging>

  <name>xxhash</name>
  <description>Very fast hash functions, not for cryptography.</description>
  <url>https://xxhash.com</url>
  <licenses><license><name>BSD-2-Clause</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/Cyan4973/xxHash/archive/v0.8.3.tar.gz</url>
        <sha256>aae608dfe8213dfd05d909a57718ef82f30722c392344583d3f39050c7f29a80</sha256>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <directory>$upstream/cmake_unofficial</directory>
        <args>-DXXHASH_BUILD_XXHSUM=OFF</args>
      </external>
      <systemVersion><pkgConfig>libxxhash</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
