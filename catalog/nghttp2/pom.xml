<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>nghttp2</artifactId>
  <version>1.64.0-r1</version>
  <packaging>native</packaging>

  <name>nghttp2</name>
  <description>HTTP/2 framing and header compression.</description>
  <url>https://nghttp2.org</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/nghttp2/nghttp2/releases/download/v1.64.0/nghttp2-1.64.0.tar.gz</url>
        <sha256>20e73f3cf9db3f05988996ac8b3a99ed529f4565ca91a49eb0550498e10621e8</sha256>
        <cpe>cpe:2.3:a:nghttp2:nghttp2:1.64.0</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DENABLE_LIB_ONLY=ON
          -DENABLE_DOC=OFF
          -DBUILD_STATIC_LIBS=ON
        </args>
        <excludes>share/nghttp2</excludes>
      </external>
      <systemVersion><pkgConfig>libnghttp2</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
