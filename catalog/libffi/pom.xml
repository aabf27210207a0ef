<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libffi</artifactId>
  <version>3.4.8-r1</version>
  <packaging>native</packaging>

  <name>libffi</name>
  <description>Calls functions whose signature is known only at run time.</description>
  <url>https://sourceware.org/libffi/</url>
  <licenses><license><name>MIT</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/libffi/libffi/releases/download/v3.4.8/libffi-3.4.8.tar.gz</url>
        <sha256>bc9842a18898bfacb0ed1252c4febcc7e78fa139fd27fdc7a3e30d9d9356119b</sha256>
        <cpe>cpe:2.3:a:libffi_project:libffi:3.4.8</cpe>
      </download></downloads>
      <external>
        <tool>configure</tool>
        <args>
          --disable-docs
          --disable-builddir
          --disable-multi-os-directory
        </args>
      </external>
      <licenseFiles>$upstream/LICENSE</licenseFiles>
      <supports>compiler != "msvc"</supports>
      <systemVersion><pkgConfig>libffi</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
