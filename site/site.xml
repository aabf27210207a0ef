<?xml version="1.0" encoding="UTF-8"?>
<site xmlns="http://maven.apache.org/SITE/2.0.0" name="Linkstage">
  <bannerLeft name="Linkstage" href="index.html"/>
  <skin>
    <groupId>org.apache.maven.skins</groupId>
    <artifactId>maven-fluido-skin</artifactId>
    <version>2.1.0</version>
  </skin>
  <publishDate position="none"/>
  <version position="none"/>
  <body>
    <head><![CDATA[<script src="js/anchors.js"></script>]]></head>
    <menu name="Guide">
      <item name="Start" href="index.html"/>
      <item name="Add sources and programs" href="sources.html"/>
      <item name="Test, run and debug" href="tests.html"/>
      <item name="Use libraries" href="dependencies.html"/>
      <item name="Use the catalogue" href="catalog.html"/>
      <item name="Add a third-party library" href="third-party.html"/>
      <item name="Build several variants" href="variants.html"/>
      <item name="Install and publish" href="ship.html"/>
      <item name="Call C from Java" href="bindings.html"/>
      <item name="Find out what happened" href="troubleshooting.html"/>
    </menu>
    <menu name="Reference">
      <item name="Goals and parameters" href="plugin-info.html"/>
      <item name="Configuration" href="configuration.html"/>
      <item name="Linking" href="linking.html"/>
      <item name="Features" href="features.html"/>
      <item name="Compilers and grades" href="toolchains.html"/>
      <item name="Checks and config.h" href="checks.html"/>
      <item name="Generators" href="generators.html"/>
      <item name="C++ modules" href="modules.html"/>
      <item name="Other build tools" href="external.html"/>
      <item name="Add or update a recipe" href="recipes.html"/>
      <item name="Rebuilds and caches" href="caching.html"/>
      <item name="The prefix" href="prefix.html"/>
      <item name="Publishing" href="publishing.html"/>
      <item name="Check an upgrade" href="abi.html"/>
      <item name="Ship programs" href="dist.html"/>
      <item name="JNI" href="jni.html"/>
      <item name="Move a JVM library in" href="jni-move.html"/>
      <item name="Mercury libraries" href="mercury.html"/>
      <item name="Coming from NAR" href="from-nar.html"/>
      <item name="Limits" href="limits.html"/>
      <item name="Stored formats" href="formats.html"/>
      <item name="Speed" href="speed.html"/>
      <item name="Source documents" href="origins.html"/>
    </menu>
  </body>
</site>
