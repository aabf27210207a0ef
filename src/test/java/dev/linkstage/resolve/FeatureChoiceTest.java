package dev.linkstage.resolve;

import static dev.linkstage.testing.Errors.assertError;
import static org.junit.Assert.assertEquals;

import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Feature;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.FeatureManifest.Use;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Test;

public class FeatureChoiceTest {
  private static final FeatureChoice.Links LINUX = in("x86_64-linux-gnu");
  private static final FeatureChoice.Links WINDOWS = in("x86_64-w64-mingw32");

  private final Map<String, List<Feature>> features = new HashMap<>();
  private final Map<String, List<Use>> links = new HashMap<>();

  @Before
  public void libraries() {
    features.put(
        "curl",
        List.of(
            new Feature("tls", true, List.of(target("ssl")), List.of()),
            new Feature("schannel", false, List.of(), List.of("tls")),
            new Feature("http2", false, List.of(target("h2")), List.of())));
    features.put("ssl", List.of(plain("alpn"), plain("fips")));
    link("curl", "ssl", null);
    link("curl", "h2", null);
    link("h2", "ssl", null, "alpn");
  }

  @Test
  public void aFeaturesDependencyMayAskForMore() {
    link("app", "curl", null);
    assertEquals("{curl=[tls], ssl=[]}", choose(LINUX));
    link("app", "web", null);
    link("web", "curl", null, "http2");
    assertEquals("{curl=[http2, tls], ssl=[alpn]}", choose(LINUX));
  }

  @Test
  public void onlyTheModuleBeingBuiltDropsADefault() {
    link("app", "web", null);
    link("web", "curl", null, "-tls");
    assertEquals("{curl=[tls], ssl=[]}", choose(LINUX));
    link("app", "curl", null, "-tls");
    assertEquals("{curl=[]}", choose(LINUX));
    link("web", "mail", null);
    link("mail", "curl", null, "tls");
    assertError(
        () -> choose(LINUX),
        "app drops the feature tls",
        "app -> web -> mail -> curl (asks for tls)");
  }

  @Test
  public void aConflictShowsBothPaths() {
    link("app", "win", null);
    link("win", "curl", null, "schannel");
    assertError(
        () -> choose(LINUX),
        "app -> win -> curl (asks for schannel)",
        "app -> win -> curl (has tls by default)",
        "add -tls");
    link("app", "mail", null);
    link("mail", "curl", null, "tls");
    assertError(() -> choose(LINUX), "app -> mail -> curl (asks for tls)");
  }

  @Test
  public void conditionsGiveEachVariantItsSetWithinTheBounds() {
    link("app", "curl", "os = \"windows\"", "schannel", "-tls");
    link("app", "curl", "os <> \"windows\"");
    link("app", "web", null);
    link("web", "curl", null, "http2");
    link("curl", "ssl", "defined(feature http2)", "fips");
    assertEquals("{curl=[http2, tls], ssl=[alpn, fips]}", choose(LINUX));
    assertEquals("{curl=[http2, schannel], ssl=[alpn]}", choose(WINDOWS));
    assertEquals("{curl=[http2], ssl=[alpn]}", choose(FeatureChoice.Bound.LEAST));
    assertEquals(
        "{curl=[http2, schannel, tls], ssl=[alpn, fips]}", choose(FeatureChoice.Bound.MOST));
  }

  @Test
  public void aLibraryThatIsNotLinkedAsksForNothing() {
    link("app", "curl", null);
    link("app", "win", "os = \"windows\"");
    link("win", "curl", null, "schannel");
    assertEquals("{curl=[tls], ssl=[]}", choose(LINUX));
  }

  @Test
  public void anUnknownNameGetsTheNearest() {
    link("app", "web", null);
    link("web", "curl", null, "htp2");
    assertError(
        () -> choose(LINUX),
        "app -> web, <link>",
        "g:curl:1 has no feature 'htp2'. Did you mean 'http2'?");
  }

  @Test
  public void aChoiceThatNeverSettlesIsRefused() {
    features.put("a", List.of(plain("x")));
    features.put("b", List.of(plain("y")));
    link("app", "a", null);
    link("app", "b", null);
    link("a", "b", "not defined(feature x)", "y");
    link("b", "a", "defined(feature y)", "x");
    assertError(() -> choose(LINUX), "cannot be chosen");
  }

  private static FeatureChoice.Links in(String arch) {
    return new FeatureChoice.In(new Variant(Grade.RELEASE, Arch.parse("test", arch)));
  }

  private static Feature plain(String name) {
    return new Feature(name, false, List.of(), List.of());
  }

  private static Target.Dependency target(String name) {
    return new Target.Dependency("g", name);
  }

  private void link(String from, String to, String when, String... changes) {
    links.computeIfAbsent(from, name -> new ArrayList<>()).add(new Use(to, List.of(changes), when));
  }

  private String choose(FeatureChoice.Links which) {
    Map<String, List<String>> sets = new TreeMap<>();
    new FeatureChoice(new Poms(), which, List.of(), Map.of())
        .choose()
        .chosen()
        .forEach((library, set) -> sets.put(library.name(), set.features().on()));
    return sets.toString();
  }

  /** Each link is a dependency, and is optional if a feature names it. */
  private final class Poms implements FeatureChoice.Graph {
    private Map<Target.Dependency, List<Target.Dependency>> switchedOn;

    @Override
    public FeatureChoice.Node root(Map<Target.Dependency, List<Target.Dependency>> on) {
      switchedOn = on;
      return module(target("app"));
    }

    @Override
    public FeatureChoice.Node module(Target.Dependency library) {
      Features offered = Features.of(features.getOrDefault(library.name(), List.of()));
      List<Use> own = links.getOrDefault(library.name(), List.of());
      List<Target.Dependency> optional = offered.with(List.of()).unusedDependencies();
      return new FeatureChoice.Node(
          new Coordinates("g", library.name(), "1"),
          new FeatureManifest(offered, own, Map.of()),
          offered.defaults(),
          Stream.concat(
                  own.stream()
                      .map(use -> target(use.dependency()))
                      .filter(used -> !optional.contains(used)),
                  switchedOn.getOrDefault(library, List.of()).stream())
              .distinct()
              .toList());
    }
  }
}
