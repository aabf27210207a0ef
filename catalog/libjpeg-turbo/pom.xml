<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libjpeg-turbo</artifactId>
  <version>2.1.5-r1</version>
  <packaging>native</packaging>

  <name>libjpeg-turbo</name>
  <description>Reads and writes JPEG images. On x86, its SIMD code is built if nasm is on PATH.</description>
  <url>https://libjpeg-turbo.org</url>
  <licenses><license><name>IJG AND BSD-3-Clause AND Zlib</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://sourceforge.net/projects/libjpeg-turbo/files/2.1.5/libjpeg-turbo-2.1.5.tar.gz</url>
        <sha256>bc12bc9dce55300c6bf4342bc233bcc26bd38bf289eedf147360d731c668ddaf</sha256>
        <cpe>cpe:2.3:a:libjpeg-turbo:libjpeg-turbo:2.1.5</cpe>
      </download></downloads>
      <features>
        <feature><name>turbojpeg</name></feature>
      </features>
      <external>
        <tool>cmake</tool>
        <args>-DWITH_TURBOJPEG=OFF</args>
        <cases>
          <case><when>defined(feature turbojpeg)</when><args>-DWITH_TURBOJPEG=ON</args></case>
        </cases>
      </external>
      <licenseFiles>$upstream/LICENSE.md, $upstream/README.ijg</licenseFiles>
      <systemVersion><pkgConfig>libjpeg</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
