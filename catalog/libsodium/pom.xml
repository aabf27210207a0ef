<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libsodium</artifactId>
  <version>1.0.18-r1</version>
  <packaging>native</packaging>

  <name>libsodium</name>
  <description>Encryption, signatures and password hashing.</description>
  <url>https://libsodium.org</url>
  <licenses><license><name>ISC</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/jedisct1/libsodium/releases/download/1.0.18-RELEASE/libsodium-1.0.18.tar.gz</url>
        <sha256>6f504490b342a4f8a4c4a02fc9b866cbef8622d5df4e5452b46be121e46636c1</sha256>
      </download></downloads>
      <external>
        <tool>configure</tool>
        <args>--disable-dependency-tracking</args>
      </external>
      <supports>compiler != "msvc"</supports>
      <systemVersion><pkgConfig>libsodium</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
