<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>brotli</artifactId>
  <version>1.1.0-r1</version>
  <packaging>native</packaging>

  <name>brotli</name>
  <description>Compression in the Brotli format.</description>
  <url>https://github.com/google/brotli</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/google/brotli/archive/v1.1.0.tar.gz</url>
        <sha256>e720a6ca29428b803f4ad165371771f5398faba397edf6778837a18599ea13ff</sha256>
        <cpe>cpe:2.3:a:google:brotli:1.1.0</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>-DBROTLI_DISABLE_TESTS=ON</args>
      </external>
      <systemVersion><pkgConfig>libbrotlienc, libbrotlidec</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
