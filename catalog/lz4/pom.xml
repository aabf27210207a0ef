<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>lz4</artifactId>
  <version>1.10.0-r1</version>
  <packaging>native</packaging>

  <name>lz4</name>
  <description>Very fast compression in the LZ4 format.</description>
  <url>https://lz4.org</url>
  <licenses><license><name>BSD-2-Clause</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/lz4/lz4/archive/v1.10.0.tar.gz</url>
        <sha256>537512904744b35e232912055ccf8ec66d768639ff3abe5788d90d792ec5f48b</sha256>
        <cpe>cpe:2.3:a:lz4_project:lz4:1.10.0</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <directory>$upstream/build/cmake</directory>
        <args>
          -DLZ4_BUILD_CLI=OFF
          -DBUILD_STATIC_LIBS=ON
        </args>
      </external>
      <licenseFiles>$upstream/lib/LICENSE</licenseFiles>
      <systemVersion><pkgConfig>liblz4</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
