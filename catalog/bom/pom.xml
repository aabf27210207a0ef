<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>bom</artifactId>
  <packaging>pom</packaging>

  <name>Linkstage catalogue BOM</name>
  <description>The versions of the catalogue's recipes that were tested together.</description>

  <dependencyManagement>
    <dependencies>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>abseil</artifactId><version>20240722.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>boost</artifactId><version>1.88.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>brotli</artifactId><version>1.1.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>bzip2</artifactId><version>1.0.8-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>c-ares</artifactId><version>1.34.9-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>catch2</artifactId><version>3.7.1-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>eigen</artifactId><version>3.4.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>expat</artifactId><version>2.9.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>flatbuffers</artifactId><version>23.5.26-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>fmt</artifactId><version>10.1.1-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>googletest</artifactId><version>1.16.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libarchive</artifactId><version>3.7.4-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libcurl</artifactId><version>8.14.1-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libdeflate</artifactId><version>1.23-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libevent</artifactId><version>2.1.13-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libffi</artifactId><version>3.4.8-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libjpeg-turbo</artifactId><version>2.1.5-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libpng</artifactId><version>1.6.48-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libsodium</artifactId><version>1.0.18-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libuv</artifactId><version>1.50.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libwebp</artifactId><version>1.5.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libxml2</artifactId><version>2.15.4-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>libyaml</artifactId><version>0.2.5-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>lz4</artifactId><version>1.10.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>nghttp2</artifactId><version>1.64.0-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>nlohmann-json</artifactId><version>3.11.3-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>openssl</artifactId><version>3.5.9-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>pcre2</artifactId><version>10.46-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>protobuf</artifactId><version>3.21.12-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>pugixml</artifactId><version>1.14-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>snappy</artifactId><version>1.2.2-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>spdlog</artifactId><version>1.15.2-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>sqlite</artifactId><version>3.46.1-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>xxhash</artifactId><version>0.8.3-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>xz</artifactId><version>5.8.1-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>zlib</artifactId><version>1.3.1-r1</version></dependency>
      <dependency><groupId>dev.linkstage.catalog</groupId><artifactId>zstd</artifactId><version>1.5.7-r1</version></dependency>
    </dependencies>
  </dependencyManagement>
</project>
