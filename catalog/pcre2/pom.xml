<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>pcre2</artifactId>
  <version>10.46-r1</version>
  <packaging>native</packaging>

  <name>pcre2</name>
  <description>Regular expressions in the manner of Perl.</description>
  <url>https://github.com/PCRE2Project/pcre2</url>
  <licenses><license><name>BSD-3-Clause WITH PCRE2-exception</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/PCRE2Project/pcre2/releases/download/pcre2-10.46/pcre2-10.46.tar.gz</url>
        <sha256>8d28d7f2c3b970c3a4bf3776bcbb5adfc923183ce74bc8df1ebaad8c1985bd07</sha256>
        <cpe>cpe:2.3:a:pcre:pcre2:10.46</cpe>
      </download></downloads>
      <features>
        <feature><name>jit</name><default>true</default></feature>
        <feature><name>utf16</name></feature>
        <feature><name>utf32</name></feature>
      </features>
      <external>
        <tool>cmake</tool>
        <args>
          -DPCRE2_BUILD_PCRE2GREP=OFF
          -DPCRE2_BUILD_TESTS=OFF
          -DPCRE2_STATIC_PIC=ON
        </args>
        <cases>
          <case><when>defined(feature jit)</when><args>-DPCRE2_SUPPORT_JIT=ON</args></case>
          <case><when>defined(feature utf16)</when><args>-DPCRE2_BUILD_PCRE2_16=ON</args></case>
          <case><when>defined(feature utf32)</when><args>-DPCRE2_BUILD_PCRE2_32=ON</args></case>
        </cases>
      </external>
      <licenseFiles>$upstream/LICENCE.md</licenseFiles>
      <systemVersion><pkgConfig>libpcre2-8</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
