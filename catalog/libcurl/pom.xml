<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libcurl</artifactId>
  <version>8.14.1-r1</version>
  <packaging>native</packaging>

  <name>libcurl</name>
  <description>A client for HTTP, FTP and many other protocols.</description>
  <url>https://curl.se/libcurl/</url>
  <licenses><license><name>curl</name></license></licenses>

  <dependencies>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>openssl</artifactId>
      <version>3.5.9-r1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>zlib</artifactId>
      <version>1.3.1-r1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>nghttp2</artifactId>
      <version>1.64.0-r1</version>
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
      <artifactId>brotli</artifactId>
      <version>1.1.0-r1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>c-ares</artifactId>
      <version>1.34.9-r1</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://curl.se/download/curl-8.14.1.tar.gz</url>
        <sha256>6766ada7101d292b42b8b15681120acd68effa4a9660935853cf6d61f0d984d4</sha256>
        <cpe>cpe:2.3:a:haxx:libcurl:8.14.1</cpe>
      </download></downloads>
      <features>
        <feature><name>tls</name><default>true</default><dependencies>openssl</dependencies></feature>
        <feature><name>zlib</name><default>true</default><dependencies>zlib</dependencies></feature>
        <feature><name>http2</name><dependencies>nghttp2</dependencies></feature>
        <feature><name>zstd</name><dependencies>zstd</dependencies></feature>
        <feature><name>brotli</name><dependencies>brotli</dependencies></feature>
        <feature><name>c-ares</name><dependencies>c-ares</dependencies></feature>
      </features>
      <external>
        <tool>cmake</tool>
        <args>
          -DBUILD_STATIC_LIBS=ON, -DSHARE_LIB_OBJECT=ON, -DBUILD_CURL_EXE=OFF, -DBUILD_EXAMPLES=OFF, -DPICKY_COMPILER=OFF
          -DBUILD_LIBCURL_DOCS=OFF, -DBUILD_MISC_DOCS=OFF, -DENABLE_CURL_MANUAL=OFF
          -DCURL_DISABLE_LDAP=ON, -DCURL_USE_LIBPSL=OFF, -DCURL_USE_LIBSSH2=OFF, -DUSE_LIBIDN2=OFF
          -DCURL_ENABLE_SSL=OFF, -DCURL_ZLIB=OFF, -DUSE_NGHTTP2=OFF, -DCURL_ZSTD=OFF, -DCURL_BROTLI=OFF
        </args>
        <cases>
          <case><when>defined(feature tls)</when><args>-DCURL_ENABLE_SSL=ON</args></case>
          <case><when>defined(feature tls) andalso os = "windows"</when><args>-DCURL_USE_SCHANNEL=ON</args></case>
          <!-- OpenSSL finds the certificates where the program runs. curl would compile in the build machine's. -->
          <case>
            <when>defined(feature tls) andalso os != "windows"</when>
            <args>-DCURL_USE_OPENSSL=ON, -DCURL_CA_BUNDLE=none, -DCURL_CA_PATH=none, -DCURL_CA_FALLBACK=ON</args>
          </case>
          <case><when>defined(feature zlib)</when><args>-DCURL_ZLIB=ON</args></case>
          <case><when>defined(feature http2)</when><args>-DUSE_NGHTTP2=ON</args></case>
          <case><when>defined(feature zstd)</when><args>-DCURL_ZSTD=ON</args></case>
          <case><when>defined(feature brotli)</when><args>-DCURL_BROTLI=ON</args></case>
          <case><when>defined(feature c-ares)</when><args>-DENABLE_ARES=ON</args></case>
        </cases>
      </external>
      <links><link><dependency>openssl</dependency><when>os != "windows"</when></link></links>
      <systemVersion><pkgConfig>libcurl</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
