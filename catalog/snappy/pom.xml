<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>snappy</artifactId>
  <version>1.2.2-r1</version>
  <packaging>native</packaging>

  <name>snappy</name>
  <description>Very fast compression in the Snappy format.</description>
  <url>https://github.com/google/snappy</url>
  <licenses><license><name>BSD-3-Clause</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/google/snappy/archive/1.2.2.tar.gz</url>
        <sha256>90f74bc1fbf78a6c56b3c4a082a05103b3a56bb17bca1a27e052ea11723292dc</sha256>
        <cpe>cpe:2.3:a:google:snappy:1.2.2</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DSNAPPY_BUILD_TESTS=OFF
          -DSNAPPY_BUILD_BENCHMARKS=OFF
        </args>
      </external>
      <systemVersion><system>snappy</system></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
