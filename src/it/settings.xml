<?xml version="1.0" encoding="UTF-8"?>
<!-- Test builds take what they can from the developer's local repository, and never write to it. -->
<settings>
  <profiles>
    <profile>
      <id>developer-repository</id>
      <!-- The tests share one local repository and count commands. A test of the cache turns it on. -->
      <properties>
        <linkstage.cache>false</linkstage.cache>
      </properties>
      <repositories>
        <repository>
          <id>developer</id>
          <url>@localRepositoryUrl@</url>
          <releases><checksumPolicy>ignore</checksumPolicy></releases>
          <snapshots><enabled>false</enabled></snapshots>
        </repository>
      </repositories>
      <pluginRepositories>
        <pluginRepository>
          <id>developer</id>
          <url>@localRepositoryUrl@</url>
          <releases><checksumPolicy>ignore</checksumPolicy></releases>
          <snapshots><enabled>false</enabled></snapshots>
        </pluginRepository>
      </pluginRepositories>
    </profile>
  </profiles>
  <activeProfiles>
    <activeProfile>developer-repository</activeProfile>
  </activeProfiles>
</settings>
