<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sqlite</artifactId>
  <version>3.46.1-r1</version>
  <packaging>native</packaging>

  <name>sqlite</name>
  <description>An SQL database in a file.</description>
  <url>https://sqlite.org</url>
  <licenses><license><name>blessing</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://sqlite.org/2024/sqlite-amalgamation-3460100.zip</url>
        <sha256>77823cb110929c2bcb0f5d48e4833b5c59a8a6e40cdea3936b99e199dbbe5784</sha256>
        <cpe>cpe:2.3:a:sqlite:sqlite:3.46.1</cpe>
      </download></downloads>
      <name>sqlite3</name>
      <sources>$upstream/sqlite3.c</sources>
      <headers>$upstream/sqlite3.h, $upstream/sqlite3ext.h</headers>
      <defines>
        HAVE_USLEEP=1, SQLITE_ENABLE_COLUMN_METADATA, SQLITE_ENABLE_DBSTAT_VTAB, SQLITE_ENABLE_FTS5
        SQLITE_ENABLE_MATH_FUNCTIONS, SQLITE_ENABLE_RTREE, SQLITE_ENABLE_UNLOCK_NOTIFY
      </defines>
      <links>
        <link><system>m</system><when>os != "windows"</when></link>
        <link><system>pthread</system><when>os != "windows"</when></link>
        <link><system>dl</system><when>os = "linux"</when></link>
      </links>
      <soVersion>0</soVersion>
      <systemVersion><pkgConfig>sqlite3</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
