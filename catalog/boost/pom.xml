<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>boost</artifactId>
  <version>1.88.0-r1</version>
  <packaging>native</packaging>

  <name>Boost</name>
  <description>Peer-reviewed C++ libraries: all headers, and the compiled ones as features.</description>
  <url>https://www.boost.org</url>
  <licenses><license><name>BSL-1.0</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://archives.boost.io/release/1.88.0/source/boost_1_88_0.tar.bz2</url>
        <sha256>46d9d2c06637b219270877c9e16155cbd015b6dc84349af064c088e9b5b12f7b</sha256>
        <cpe>cpe:2.3:a:boost:boost:1.88.0</cpe>
      </download></downloads>
      <features>
        <feature><name>filesystem</name><default>true</default></feature>
        <feature><name>program_options</name><default>true</default></feature>
        <feature><name>chrono</name></feature>
        <feature><name>container</name></feature>
        <feature><name>context</name></feature>
        <feature><name>iostreams</name></feature>
        <feature><name>json</name></feature>
        <feature><name>random</name></feature>
        <feature><name>serialization</name></feature>
        <feature><name>thread</name></feature>
        <feature><name>url</name></feature>
      </features>
      <external>
        <tool>commands</tool>
        <commands>
          <command><args>sh tools/build/src/engine/build.sh --cxx={buildCxx} gcc</args></command>
          <command><args>tools/build/src/engine/b2 -q -j{jobs} --prefix={prefix} link={kinds} {args} install</args></command>
        </commands>
        <args>
          --user-config=${project.basedir}/src/user-config.jam, --ignore-site-config, --layout=system, --with-headers, --with-system
          threading=multi, pch=off, --disable-icu, -sNO_ZLIB=1, -sNO_BZIP2=1, -sNO_LZMA=1, -sNO_ZSTD=1
        </args>
        <environment><TOOLSET>gcc</TOOLSET><B2_DONT_EMBED_MANIFEST>1</B2_DONT_EMBED_MANIFEST></environment>
        <cases>
          <case><when>compiler = "clang"</when><environment><TOOLSET>clang</TOOLSET></environment></case>
          <case><when>defined(debug)</when><args>variant=debug</args></case>
          <case><when>not defined(debug)</when><args>variant=release, debug-symbols=off</args></case>
          <case><when>os = "windows"</when><args>target-os=windows, binary-format=pe, abi=ms</args></case>
          <case><when>os = "macos"</when><args>target-os=darwin, binary-format=mach-o</args></case>
          <case><when>os = "freebsd"</when><args>target-os=freebsd</args></case>
          <case><when>cpu = "aarch64" orelse cpu = "arm"</when><args>abi=aapcs</args></case>
          <case><when>defined(feature filesystem)</when><args>--with-filesystem</args></case>
          <case><when>defined(feature program_options)</when><args>--with-program_options</args></case>
          <case><when>defined(feature chrono)</when><args>--with-chrono</args></case>
          <case><when>defined(feature container)</when><args>--with-container</args></case>
          <case><when>defined(feature context)</when><args>--with-context</args></case>
          <case><when>defined(feature iostreams)</when><args>--with-iostreams</args></case>
          <case><when>defined(feature json)</when><args>--with-json</args></case>
          <case><when>defined(feature random)</when><args>--with-random</args></case>
          <case><when>defined(feature serialization)</when><args>--with-serialization</args></case>
          <case><when>defined(feature thread)</when><args>--with-thread</args></case>
          <case><when>defined(feature url)</when><args>--with-url</args></case>
        </cases>
      </external>
      <supports>compiler != "msvc"</supports>
      <systemVersion><system>boost_filesystem, boost_program_options</system></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
