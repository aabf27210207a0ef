<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>nlohmann-json</artifactId>
  <version>3.11.3-r1</version>
  <packaging>native</packaging>

  <name>nlohmann-json</name>
  <description>JSON for C++, in headers only.</description>
  <url>https://json.nlohmann.me</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/nlohmann/json/archive/v3.11.3.tar.gz</url>
        <sha256>0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406</sha256>
        <cpe>cpe:2.3:a:json-for-modern-cpp_project:json-for-modern-cpp:3.11.3</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>-DJSON_BuildTests=OFF</args>
      </external>
      <systemVersion><pkgConfig>nlohmann_json</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
