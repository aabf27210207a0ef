package dev.linkstage.resolve;

import dev.linkstage.condition.Conditions;
import dev.linkstage.condition.Facts;
import dev.linkstage.model.FeatureManifest;
import dev.linkstage.model.Features;
import dev.linkstage.model.Grades;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Makes a module's {@link FeatureManifest}, and decides its conditions. Features are chosen before
 * anything is built, so such a condition cannot ask a compiler.
 */
public final class FeatureManifests {
  private static final Set<String> KNOWN =
      Set.of("os", "cpu", "defined", "feature", "true", "false");
  private static final Set<String> OF_COMPILER = Set.of("compiler", "compiler_version", "module");

  private FeatureManifests() {}

  public static FeatureManifest of(ModuleSpec spec) {
    List<FeatureManifest.Use> links = new ArrayList<>();
    Map<String, String> symbols = new TreeMap<>();
    for (DeclaredLink link : spec.linking().links()) {
      if (link.form() != DeclaredLink.Form.DEPENDENCY) {
        continue;
      }
      Set<String> names = Conditions.names(link.whereIsCondition(), link.when());
      String unknown =
          names.stream().filter(name -> needsBuild(spec, name)).findFirst().orElse(null);
      if (unknown == null) {
        names.stream()
            .filter(spec.symbols()::containsKey)
            .forEach(name -> symbols.put(name, spec.symbols().get(name)));
      } else if (!link.features().isEmpty()) {
        throw LinkstageException.of(
            "%s: features are chosen before a compiler runs, so a link with <features> cannot test %s. Test os, cpu, the grade, a feature, or a symbol that is set.",
            link.whereIsCondition(), unknown);
      }
      links.add(
          new FeatureManifest.Use(
              link.name(), link.features(), unknown == null ? link.when() : null));
    }
    boolean matter =
        links.stream().anyMatch(link -> link.when() != null || !link.features().isEmpty());
    return new FeatureManifest(spec.features(), matter ? links : List.of(), symbols);
  }

  /** With a check or a template, any name that has no value yet may be a check's. */
  private static boolean needsBuild(ModuleSpec spec, String name) {
    boolean isKnown =
        KNOWN.contains(name)
            || spec.symbols().containsKey(name)
            || Grades.builtIn().contains(name)
            || spec.gradeComponents().stream().anyMatch(own -> own.name().equals(name));
    return OF_COMPILER.contains(name)
        || (!isKnown && !(spec.checks().isEmpty() && spec.templates().isEmpty()));
  }

  /** Whether a link of the module {@code owner} counts in this variant and with this set. */
  static boolean holds(
      String owner,
      FeatureManifest manifest,
      FeatureManifest.Use link,
      Features set,
      Variant variant) {
    Facts facts = new Facts(variant, manifest.symbols(), () -> "", () -> 0, Set::of, Set.of(), set);
    return new Conditions(facts, Log.NONE)
        .holds(owner + "<link><dependency> '" + link.dependency() + "', <when>", link.when());
  }
}
