<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>openssl</artifactId>
  <version>3.5.9-r1</version>
  <packaging>native</packaging>

  <name>openssl</name>
  <description>TLS and cryptography.</description>
  <url>https://www.openssl.org</url>
  <licenses><license><name>Apache-2.0</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/openssl/openssl/releases/download/openssl-3.5.9/openssl-3.5.9.tar.gz</url>
        <sha256>603f5602e2eef00d77fbd429d34dcd5822bb301757a1bc9cdb24c670f1eb859a</sha256>
        <cpe>cpe:2.3:a:openssl:openssl:3.5.9</cpe>
      </download></downloads>
      <features>
        <feature><name>program</name></feature>
      </features>
      <external>
        <tool>configure</tool>
        <!-- no-module puts the legacy provider inside libcrypto, which then has it in any folder. -->
        <args>no-module, no-tests, no-docs</args>
        <targets>build_sw</targets>
        <installTargets>install_sw</installTargets>
        <cases>
          <case><when>not defined(feature program)</when><args>no-apps</args></case>
          <case><when>os != "windows"</when><args>--openssldir=/etc/ssl</args></case>
          <!-- Any user of Windows could create \etc\ssl and add certificates. No folder can have this name. -->
          <case><when>os = "windows"</when><args>--openssldir=/no?folder</args></case>
          <case><when>os = "linux" andalso cpu = "x86_64"</when><args>linux-x86_64</args></case>
          <case><when>os = "linux" andalso cpu = "aarch64"</when><args>linux-aarch64</args></case>
          <case><when>os = "windows"</when><args>mingw64</args></case>
          <case><when>os = "macos" andalso cpu = "x86_64"</when><args>darwin64-x86_64</args></case>
          <case><when>os = "macos" andalso cpu = "aarch64"</when><args>darwin64-arm64</args></case>
          <case><when>os = "freebsd" andalso cpu = "x86_64"</when><args>BSD-x86_64</args></case>
          <case><when>os = "freebsd" andalso cpu = "aarch64"</when><args>BSD-aarch64</args></case>
        </cases>
      </external>
      <supports>compiler != "msvc" andalso (cpu = "x86_64" orelse (cpu = "aarch64" andalso os != "windows"))</supports>
      <systemVersion><pkgConfig>libssl, libcrypto</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
