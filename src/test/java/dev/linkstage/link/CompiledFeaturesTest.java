package dev.linkstage.link;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.linkstage.model.Arch;
import dev.linkstage.model.CompiledAgainst;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Feature;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFeatures;
import dev.linkstage.model.Variant;
import java.util.ArrayList;
import java.util.List;
import org.junit.Test;

public class CompiledFeaturesTest {
  private static final Features OFFERED =
      Features.of(
          List.of(
              new Feature("tls", true, List.of(), List.of()),
              new Feature("http2", false, List.of(), List.of())));
  private static final Library NET = library("net").withHeaderDigest("old");

  /** As a release without features has stored it. */
  private static final Library MID =
      library("mid").withCompiledAgainst(List.of(new CompiledAgainst(NET.coordinates(), "old")));

  @Test
  public void aLibraryWithNoRecordWasBuiltWithTheDefaultSet() {
    assertEquals("", warnings(MID, net("tls")));
    assertError(() -> warnings(MID, net("http2")), "g:mid:1 was built with the feature tls of net");
  }

  @Test
  public void moreFeaturesAreMentionedOnlyIfTheyChangeTheHeaders() {
    assertEquals("", warnings(MID, net("http2", "tls")));
    String warning = warnings(MID, net("http2", "tls").withHeaderDigest("new"));
    assertTrue(warning, warning.contains("whose public headers differ"));
  }

  @Test
  public void aFeatureThatTheChosenVersionDoesNotOfferIsMentioned() {
    Library user =
        MID.withFeatures(
            new LibraryFeatures(
                Features.NONE, List.of(new LibraryFeatures.Used(NET.target(), List.of("tls")))));
    String warning = warnings(user, NET);
    assertTrue(warning, warning.contains("the feature tls of net, which version 1 does not offer"));
  }

  private static Library library(String name) {
    Variant variant = new Variant(Grade.RELEASE, Arch.parse("test", "x86_64-linux-gnu"));
    return Library.empty(new Coordinates("g", name, "1"), name, variant);
  }

  private static Library net(String... on) {
    return NET.withFeatures(new LibraryFeatures(OFFERED.with(List.of(on)), List.of()));
  }

  private static String warnings(Library... libraries) {
    List<String> warnings = new ArrayList<>();
    CompiledFeatures.require(
        "app", Libraries.of(List.of(libraries)), (level, text) -> warnings.add(text));
    return String.join("\n", warnings);
  }
}
