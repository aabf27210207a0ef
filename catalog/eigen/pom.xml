<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>eigen</artifactId>
  <version>3.4.0-r1</version>
  <packaging>native</packaging>

  <name>eigen</name>
  <description>Linear algebra for C++, in headers only.</description>
  <url>https://eigen.tuxfamily.org</url>
  <licenses><license><name>MPL-2.0</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.bz2</url>
        <sha256>b4c198460eba6f28d34894e3a5710998818515104d6e74e5cc331ce31e46e626</sha256>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>
          -DEIGEN_BUILD_DOC=OFF
          -DBUILD_TESTING=OFF
          -DCMAKE_Fortran_COMPILER=NOTFOUND
        </args>
      </external>
      <systemVersion><pkgConfig>eigen3</pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
