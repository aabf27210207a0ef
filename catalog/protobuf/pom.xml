<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>protobuf</artifactId>
  <version>3.21.12-r1</version>
  <packaging>native</packaging>

  <name>Protocol Buffers</name>
  <description>Google's serialization format, with its compiler protoc.</description>
  <url>https://protobuf.dev</url>
  <licenses><license><name>BSD-3-Clause</name></license></licenses>

  <dependencies>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>zlib</artifactId>
      <version>1.3.1-r1</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/protocolbuffers/protobuf/archive/v3.21.12.tar.gz</url>
        <sha256>930c2c3b5ecc6c9c12615cf5ad93f1cd6e12d0aba862b572e076259970ac3a53</sha256>
        <cpe>cpe:2.3:a:google:protobuf:3.21.12</cpe>
      </download></downloads>
      <features><feature><name>zlib</name><dependencies>zlib</dependencies></feature></features>
      <external>
        <tool>cmake</tool>
        <args>-Dprotobuf_BUILD_TESTS=OFF, -Dprotobuf_WITH_ZLIB=OFF, -Dprotobuf_DEBUG_POSTFIX=, -Dprotobuf_MSVC_STATIC_RUNTIME=OFF</args>
        <cases><case><when>defined(feature zlib)</when><args>-Dprotobuf_WITH_ZLIB=ON</args></case></cases>
        <!-- protobuf-lite is a second copy of a part of protobuf. -->
        <libraries>protobuf, protoc</libraries>
      </external>
      <kinds>static</kinds>
      <systemVersion><pkgConfig>protobuf</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
