<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>pugixml</artifactId>
  <version>1.14-r1</version>
  <packaging>native</packaging>

  <name>pugixml</name>
  <description>A small XML document model for C++, with XPath.</description>
  <url>https://pugixml.org</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/zeux/pugixml/archive/v1.14.tar.gz</url>
        <sha256>610f98375424b5614754a6f34a491adbddaaec074e9044577d965160ec103d2e</sha256>
        <cpe>cpe:2.3:a:pugixml_project:pugixml:1.14</cpe>
      </download></downloads>
      <external><tool>cmake</tool></external>
      <systemVersion><pkgConfig>pugixml</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
