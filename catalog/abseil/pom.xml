<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linkstage.catalog</groupId>
    <artifactId>parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>abseil</artifactId>
  <version>20240722.0-r1</version>
  <packaging>native</packaging>

  <name>Abseil</name>
  <description>Google's additions to the C++ standard library.</description>
  <url>https://abseil.io</url>
  <licenses><license><name>Apache-2.0</name></license></licenses>

  <build><plugins><plugin>
    <groupId>dev.linkstage</groupId>
    <artifactId>linkstage-maven-plugin</artifactId>
    <configuration>
      <downloads><download>
        <url>https://github.com/abseil/abseil-cpp/releases/download/20240722.0/abseil-cpp-20240722.0.tar.gz</url>
        <sha256>f50e5ac311a81382da7fa75b97310e4b9006474f9560ac46f54a9967f07d4ae3</sha256>
        <cpe>cpe:2.3:a:abseil:common_libraries:20240722.0</cpe>
      </download></downloads>
      <external>
        <tool>cmake</tool>
        <args>-DABSL_PROPAGATE_CXX_STD=ON</args>
      </external>
      <!-- The standard decides whether absl::string_view is the standard one, and so is part of the ABI. -->
      <cxxStandard>17</cxxStandard>
      <kinds>static</kinds>
      <systemVersion><pkgConfig>
        absl_any, absl_bind_front, absl_btree, absl_check, absl_cleanup, absl_cord, absl_crc32c, absl_failure_signal_handler
        absl_flags, absl_flags_parse, absl_flat_hash_map, absl_flat_hash_set, absl_log, absl_log_initialize, absl_node_hash_map
        absl_node_hash_set, absl_random_random, absl_statusor, absl_str_format, absl_strings, absl_synchronization, absl_time
      </pkgConfig></systemVersion>
    </configuration>
  </plugin></plugins></build>
</project>
