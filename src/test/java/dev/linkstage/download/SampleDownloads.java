package dev.linkstage.download;

import dev.linkstage.anchor.Anchors;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.SharedCache;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Sha256;
import dev.linkstage.testing.Sandbox;
import dev.linkstage.testing.Tools;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Downloads from {@code file:} URLs into a cache of their own, as a module's anchors would. */
final class SampleDownloads implements Transport {
  final List<String> messages = Collections.synchronizedList(new ArrayList<>());
  Optional<DownloadMirror> mirror = Optional.empty();
  private final Sandbox sandbox;

  SampleDownloads(Sandbox sandbox) {
    this.sandbox = sandbox;
  }

  /** Runs a shell script in the folder {@code work}, which is also the module's folder. */
  String sh(String script) {
    FileTrees.write(sandbox.path("work/.keep"), "");
    return Tools.run(sandbox.path("work"), "sh", "-ec", script);
  }

  Path file(String name) {
    return sandbox.path("work/" + name);
  }

  DownloadSpec spec(String name, String... patches) {
    return new DownloadSpec(
        "upstream",
        List.of(file(name).toUri().toString()),
        null,
        Sha256.of(file(name)),
        List.of(patches));
  }

  Anchors anchors(DownloadSpec... specs) {
    return anchors(Map.of(), specs);
  }

  Anchors anchors(Map<String, String> overrides, DownloadSpec... specs) {
    return Anchors.load(
            file(""),
            Map.of(),
            sandbox.path("prefix"),
            Map.of("LINKSTAGE_LOCAL_PATHCONFIG", sandbox.path("none").toString()),
            overrides)
        .with(
            new Downloads(
                List.of(specs),
                file(""),
                new SharedCache(sandbox.path("cache")),
                this,
                (level, message) -> messages.add(message)));
  }

  Path folder(DownloadSpec spec) {
    return anchors(spec).directory("test", "$upstream");
  }

  Path folder(String name, String... patches) {
    return folder(spec(name, patches));
  }

  /** What is in a folder of the cache. */
  List<String> cached(String folder) {
    return Inputs.MACHINE.list(sandbox.path("cache/downloads-1/" + folder));
  }

  /** Each entry's name, type and link, and each file's mode and content. */
  static String listing(Path folder) {
    return Tools.run(
        folder,
        "sh",
        "-c",
        "find . -name .git -prune -o -type f -printf '%p %m ' -exec md5sum {} ';' -o -printf '%p %y %l\\n' | sort");
  }

  @Override
  public void get(URI url, Path file) {
    throw new AssertionError("only file: URLs are expected");
  }

  /** The artifactId is the name of a file in {@code work}. */
  @Override
  public Path artifact(String coordinates) {
    return file(coordinates.split(":", -1)[1]);
  }

  @Override
  public Optional<DownloadMirror> mirror() {
    return mirror;
  }

  @Override
  public boolean changes(String coordinates) {
    return false;
  }
}
