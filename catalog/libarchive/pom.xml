<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libarchive</artifactId>
  <version>3.7.4-r1</version>
  <packaging>native</packaging>

  <name>libarchive</name>
  <description>Reads and writes tar, zip, 7z and other archives.</description>
  <url>https://libarchive.org</url>
  <licenses><license><name>BSD-2-Clause</name></license></licenses>

  <dependencies>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>zlib</artifactId>
      <version>1.3.1-r1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>bzip2</artifactId>
      <version>1.0.8-r1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>xz</artifactId>
      <version>5.8.1-r1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>zstd</artifactId>
      <version>1.5.7-r1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>lz4</artifactId>
      <version>1.10.0-r1</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/libarchive/libarchive/releases/download/v3.7.4/libarchive-3.7.4.tar.xz</url>
        <sha256>f887755c434a736a609cbd28d87ddbfbe9d6a3bb5b703c22c02f6af80a802735</sha256>
        <cpe>cpe:2.3:a:libarchive:libarchive:3.7.4</cpe>
      </download></downloads>
      <features>
        <feature><name>zlib</name><default>true</default><dependencies>zlib</dependencies></feature>
        <feature><name>bzip2</name><dependencies>bzip2</dependencies></feature>
        <feature><name>xz</name><dependencies>xz</dependencies></feature>
        <feature><name>zstd</name><dependencies>zstd</dependencies></feature>
        <feature><name>lz4</name><dependencies>lz4</dependencies></feature>
      </features>
      <external>
        <tool>cmake</tool>
        <args>
          -DENABLE_TAR=OFF, -DENABLE_CPIO=OFF, -DENABLE_CAT=OFF, -DENABLE_UNZIP=OFF, -DENABLE_TEST=OFF, -DENABLE_WERROR=OFF
          -DENABLE_ACL=OFF, -DENABLE_EXPAT=OFF, -DENABLE_LIBB2=OFF, -DENABLE_LIBXML2=OFF, -DENABLE_OPENSSL=OFF
          -DENABLE_PCREPOSIX=OFF, -DENABLE_PCRE2POSIX=OFF
          -DENABLE_ZLIB=OFF, -DENABLE_BZip2=OFF, -DENABLE_LZMA=OFF, -DENABLE_ZSTD=OFF, -DENABLE_LZ4=OFF
        </args>
        <cases>
          <case><when>defined(feature zlib)</when><args>-DENABLE_ZLIB=ON</args></case>
          <case><when>defined(feature bzip2)</when><args>-DENABLE_BZip2=ON</args></case>
          <case><when>defined(feature xz)</when><args>-DENABLE_LZMA=ON</args></case>
          <case><when>defined(feature zstd)</when><args>-DENABLE_ZSTD=ON</args></case>
          <case><when>defined(feature lz4)</when><args>-DENABLE_LZ4=ON</args></case>
          <case><when>os != "linux"</when><args>-DENABLE_ICONV=OFF</args></case>
        </cases>
      </external>
      <systemVersion><pkgConfig>libarchive</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
