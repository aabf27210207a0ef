<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>c-ares</artifactId>
  <version>1.34.9-r1</version>
  <packaging>native</packaging>

  <name>c-ares</name>
  <description>Asynchronous DNS.</description>
  <url>https://c-ares.org</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/c-ares/c-ares/releases/download/v1.34.9/c-ares-1.34.9.tar.gz</url>
        <sha256>9364b70a12eb59a06830fb488d9357f90100dff0d98b23ea3593a183d43e6f2f</sha256>
        <cpe>cpe:2.3:a:c-ares:c-ares:1.34.9</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DCARES_STATIC=ON
          -DCARES_STATIC_PIC=ON
          -DCARES_BUILD_TOOLS=OFF
        </args>
      </external>
      <systemVersion><pkgConfig>libcares</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
