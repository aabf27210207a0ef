<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>spdlog</artifactId>
  <version>1.15.2-r1</version>
  <packaging>native</packaging>

  <name>spdlog</name>
  <description>Logging for C++.</description>
  <url>https://github.com/gabime/spdlog</url>
  <licenses><license><name>MIT</name></license></licenses>

  <dependencies>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>fmt</artifactId>
      <version>10.1.1-r1</version>
    </dependency>
  </dependencies>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/gabime/spdlog/archive/refs/tags/v1.15.2.tar.gz</url>
        <sha256>7a80896357f3e8e920e85e92633b14ba0f229c506e6f978578bdc35ba09e9a5d</sha256>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DSPDLOG_FMT_EXTERNAL=ON
          -DSPDLOG_BUILD_EXAMPLE=OFF
        </args>
      </external>
      <systemVersion><pkgConfig>spdlog</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
