<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.linkstage.catalog</groupId>
  <artifactId>parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>Linkstage catalogue</name>
  <description>Recipes for widely used C and C++ libraries.</description>
  <url>https://linkstage.dev/catalog.html</url>
  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0.txt</url>
    </license>
  </licenses>
  <developers>
    <developer>
      <id>linkstage</id>
      <name>The Linkstage project</name>
    </developer>
  </developers>
  <scm>
    <connection>scm:git:https://linkstage.dev/linkstage.git</connection>
    <url>https://linkstage.dev/linkstage.git</url>
  </scm>

  <modules>
    <module>bom</module>
    <module>abseil</module>
    <module>boost</module>
    <module>brotli</module>
    <module>bzip2</module>
    <module>c-ares</module>
    <module>catch2</module>
    <module>eigen</module>
    <module>expat</module>
    <module>flatbuffers</module>
    <module>fmt</module>
    <module>googletest</module>
    <module>libarchive</module>
    <module>libcurl</module>
    <module>libdeflate</module>
    <module>libevent</module>
    <module>libffi</module>
    <module>libjpeg-turbo</module>
    <module>libpng</module>
    <module>libsodium</module>
    <module>libuv</module>
    <module>libwebp</module>
    <module>libxml2</module>
    <module>libyaml</module>
    <module>lz4</module>
    <module>nghttp2</module>
    <module>nlohmann-json</module>
    <module>openssl</module>
    <module>pcre2</module>
    <module>protobuf</module>
    <module>pugixml</module>
    <module>snappy</module>
    <module>spdlog</module>
    <module>sqlite</module>
    <module>xxhash</module>
    <module>xz</module>
    <module>zlib</module>
    <module>zstd</module>
  </modules>

  <!-- A published recipe never changes, so nothing here may change what one builds. -->
  <properties>
    <linkstage.recipeOnly>true</linkstage.recipeOnly>
  </properties>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <groupId>dev.linkstage</groupId>
        <artifactId>linkstage-maven-plugin</artifactId>
        <version>0.1.0</version>
        <extensions>true</extensions>
      </plugin>
    </plugins>
  </build>
</project>
