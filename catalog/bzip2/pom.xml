<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>bzip2</artifactId>
  <version>1.0.8-r1</version>
  <packaging>native</packaging>

  <name>bzip2</name>
  <description>Compression in the bzip2 format.</description>
  <url>https://sourceware.org/bzip2/</url>
  <licenses><license><name>bzip2-1.0.6</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://sourceware.org/pub/bzip2/bzip2-1.0.8.tar.gz</url>
        <sha256>ab5a03176ee106d3f0fa90e381da478ddae405918153cca248e682cd0c4a2269</sha256>
        <cpe>cpe:2.3:a:bzip:bzip2:1.0.8</cpe>
      </download></downloads>
      <name>bz2</name>
      <sources>
        $upstream/blocksort.c, $upstream/bzlib.c, $upstream/compress.c, $upstream/crctable.c
        $upstream/decompress.c, $upstream/huffman.c, $upstream/randtable.c
      </sources>
      <headers>$upstream/bzlib.h</headers>
      <defines>_FILE_OFFSET_BITS=64</defines>
      <soVersion>1</soVersion>
      <systemVersion><system>bz2</system></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
