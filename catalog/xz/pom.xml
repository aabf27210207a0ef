<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>xz</artifactId>
  <version>5.8.1-r1</version>
  <packaging>native</packaging>

  <name>xz</name>
  <description>liblzma: compression in the xz and lzma formats.</description>
  <url>https://tukaani.org/xz/</url>
  <licenses><license><name>0BSD</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://tukaani.org/xz/xz-5.8.1.tar.xz</url>
        <sha256>0b54f79df85912504de0b14aec7971e3f964491af1812d83447005807513cd9e</sha256>
        <cpe>cpe:2.3:a:tukaani:xz:5.8.1</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DXZ_NLS=OFF
          -DXZ_DOC=OFF
          -DXZ_TOOL_XZ=OFF
          -DXZ_TOOL_XZDEC=OFF
          -DXZ_TOOL_LZMADEC=OFF
          -DXZ_TOOL_LZMAINFO=OFF
          -DXZ_TOOL_SCRIPTS=OFF
        </args>
      </external>
      <licenseFiles>$upstream/COPYING, $upstream/COPYING.0BSD</licenseFiles>
      <systemVersion><pkgConfig>liblzma</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
