<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libxml2</artifactId>
  <version>2.15.4-r1</version>
  <packaging>native</packaging>

  <name>libxml2</name>
  <description>XML and HTML parsing, XPath and schemas.</description>
  <url>https://gitlab.gnome.org/GNOME/libxml2</url>
  <licenses><license><name>MIT</name></license></licenses>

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
        <url>https://download.gnome.org/sources/libxml2/2.15/libxml2-2.15.4.tar.xz</url>
        <sha256>98087fd181d9070724f3fbc65c7377db03038eb92bd882374daff44940138821</sha256>
        <cpe>cpe:2.3:a:xmlsoft:libxml2:2.15.4</cpe>
      </download></downloads>
      <features>
        <feature><name>zlib</name><dependencies>zlib</dependencies></feature>
      </features>
      <external>
        <tool>cmake</tool>
        <args>
          -DLIBXML2_WITH_PROGRAMS=OFF
          -DLIBXML2_WITH_TESTS=OFF
          -DCMAKE_INSTALL_SYSCONFDIR=/etc
        </args>
        <cases>
          <case><when>defined(feature zlib)</when><args>-DLIBXML2_WITH_ZLIB=ON</args></case>
          <!-- Only there is iconv part of the C library. -->
          <case><when>os != "linux"</when><args>-DLIBXML2_WITH_ICONV=OFF</args></case>
        </cases>
      </external>
      <licenseFiles>$upstream/Copyright</licenseFiles>
      <systemVersion><pkgConfig>libxml-2.0</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
