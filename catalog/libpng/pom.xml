<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libpng</artifactId>
  <version>1.6.48-r1</version>
  <packaging>native</packaging>

  <name>libpng</name>
  <description>Reads and writes PNG images.</description>
  <url>http://www.libpng.org/pub/png/libpng.html</url>
  <licenses><license><name>libpng-2.0</name></license></licenses>

  <dependencies>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>zlib</artifactId>
      <version>1.3.1-r1</version>
    </dependency>
  </dependencies>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/glennrp/libpng/archive/v1.6.48.tar.gz</url>
        <sha256>b17e99026055727e8cba99160c3a9a7f9af788e9f786daeadded5a42243f1dd0</sha256>
        <cpe>cpe:2.3:a:libpng:libpng:1.6.48</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DPNG_TESTS=OFF
          -DPNG_TOOLS=OFF
          -DPNG_FRAMEWORK=OFF
        </args>
      </external>
      <systemVersion><pkgConfig>libpng</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
