<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libwebp</artifactId>
  <version>1.5.0-r1</version>
  <packaging>native</packaging>

  <name>libwebp</name>
  <description>Reads and writes WebP images.</description>
  <url>https://developers.google.com/speed/webp</url>
  <licenses><license><name>BSD-3-Clause</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://storage.googleapis.com/downloads.webmproject.org/releases/webp/libwebp-1.5.0.tar.gz</url>
        <sha256>7d6fab70cf844bf6769077bd5d7a74893f8ffd4dfb42861745750c63c2a5c92c</sha256>
        <cpe>cpe:2.3:a:webmproject:libwebp:1.5.0</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DWEBP_BUILD_ANIM_UTILS=OFF, -DWEBP_BUILD_CWEBP=OFF, -DWEBP_BUILD_DWEBP=OFF, -DWEBP_BUILD_EXTRAS=OFF
          -DWEBP_BUILD_GIF2WEBP=OFF, -DWEBP_BUILD_IMG2WEBP=OFF, -DWEBP_BUILD_VWEBP=OFF
          -DWEBP_BUILD_WEBPINFO=OFF, -DWEBP_BUILD_WEBPMUX=OFF
        </args>
        <!-- libwebpdecoder is a part of libwebp, with the same symbols. -->
        <libraries>webp, webpdemux, webpmux, sharpyuv</libraries>
      </external>
      <systemVersion><pkgConfig>libwebp, libwebpdemux, libwebpmux</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
