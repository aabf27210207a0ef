<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>libevent</artifactId>
  <version>2.1.13-r1</version>
  <packaging>native</packaging>

  <name>libevent</name>
  <description>An event loop, with buffered sockets, HTTP and DNS.</description>
  <url>https://libevent.org</url>
  <licenses><license><name>BSD-3-Clause</name></license></licenses>

  <dependencies>
    <dependency>
      <groupId>dev.linkstage.catalog</groupId>
      <artifactId>openssl</artifactId>
      <version>3.5.9-r1</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/libevent/libevent/releases/download/release-2.1.13-stable/libevent-2.1.13-stable.tar.gz</url>
        <sha256>f7e9383b8c0baa81b687e5b5eecc01beefaf1b19b64151d95ed61647fe7a315c</sha256>
        <cpe>cpe:2.3:a:libevent_project:libevent:2.1.13</cpe>
      </download></downloads>
      <features>
        <feature><name>tls</name><dependencies>openssl</dependencies></feature>
      </features>
      <external>
        <tool>cmake</tool>
        <args>
          -DEVENT__DISABLE_BENCHMARK=ON, -DEVENT__DISABLE_SAMPLES=ON, -DEVENT__DISABLE_TESTS=ON
          -DEVENT__LIBRARY_TYPE=BOTH, -DEVENT__DISABLE_OPENSSL=ON
        </args>
        <excludes>bin/event_rpcgen.py</excludes>
        <cases>
          <case><when>defined(feature tls)</when><args>-DEVENT__DISABLE_OPENSSL=OFF</args></case>
        </cases>
      </external>
      <supports>compiler != "msvc"</supports>
      <systemVersion><pkgConfig>libevent, libevent_pthreads</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
