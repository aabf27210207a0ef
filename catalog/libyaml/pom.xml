<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libyaml</artifactId>
  <version>0.2.5-r1</version>
  <packaging>native</packaging>

  <name>libyaml</name>
  <description>A YAML parser and emitter.</description>
  <url>https://pyyaml.org/wiki/LibYAML</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://pyyaml.org/download/libyaml/yaml-0.2.5.tar.gz</url>
        <sha256>c642ae9b75fee120b2d96c712538bd2cf283228d2337df2cf2988e3c02678ef4</sha256>
        <cpe>cpe:2.3:a:pyyaml:libyaml:0.2.5</cpe>
      </download></downloads>
      <external><tool>configure</tool></external>
      <licenseFiles>$upstream/License</licenseFiles>
      <supports>compiler != "msvc"</supports>
      <systemVersion><pkgConfig>yaml-0.1</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
