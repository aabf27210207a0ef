package dev.linkstage.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.linkstage.link.CompiledFeatures;
import dev.linkstage.model.Built;
import dev.linkstage.model.ChosenFeatures;
import dev.linkstage.model.Feature;
import dev.linkstage.model.Library;
import dev.linkstage.model.Variant;
import dev.linkstage.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The part of a link plan that shows each library's features, and who asked for them. */
record FeatureReport(List<ChosenFeatures> libraries) {
  /** Asks {@code chosen} only if a dependency has features. */
  static FeatureReport of(Built built, Function<Variant, List<ChosenFeatures>> chosen) {
    Library own = built.library();
    List<ChosenFeatures> all = new ArrayList<>();
    if (!own.features().own().isEmpty()) {
      all.add(new ChosenFeatures(own.coordinates(), own.features().own(), List.of()));
    }
    if (CompiledFeatures.anyIn(built.libraries())) {
      chosen.apply(own.variant()).stream()
          .filter(set -> built.libraries().find(set.library().target()) != null)
          .forEach(all::add);
    }
    return new FeatureReport(all);
  }

  /** A line for each library, each after a line break. */
  String text() {
    StringBuilder text = new StringBuilder();
    for (ChosenFeatures library : libraries) {
      List<String> items = new ArrayList<>();
      for (Feature feature : library.features().declared()) {
        boolean on = library.features().isOn(feature.name());
        if (on || feature.isDefault()) {
          items.add(
              (on ? "" : "-")
                  + feature.name()
                  + " ("
                  + String.join(", ", causes(library, feature))
                  + ")");
        }
      }
      text.append("\nfeatures of ")
          .append(library.library().artifactId())
          .append(": ")
          .append(items.isEmpty() ? "none" : String.join(", ", items));
    }
    return text.toString();
  }

  private static List<String> causes(ChosenFeatures library, Feature feature) {
    boolean on = library.features().isOn(feature.name());
    List<String> causes =
        new ArrayList<>(on && feature.isDefault() ? List.of("default") : List.of());
    List<String> askers = askers(library, (on ? "" : "-") + feature.name());
    if (!askers.isEmpty()) {
      causes.add((on ? "asked for by " : "dropped by ") + String.join(" and ", askers));
    }
    return causes.isEmpty() ? List.of("withFeatures") : causes;
  }

  private static List<String> askers(ChosenFeatures library, String change) {
    return library.requests(change).stream().map(ChosenFeatures.Request::asker).distinct().toList();
  }

  void addTo(JsonObject plan) {
    JsonArray all = new JsonArray();
    for (ChosenFeatures library : libraries) {
      for (Feature feature : library.features().declared()) {
        JsonObject item = new JsonObject();
        item.addProperty("library", library.library().target().toString());
        item.addProperty("name", feature.name());
        item.addProperty("on", library.features().isOn(feature.name()));
        item.addProperty("default", feature.isDefault());
        item.add("askedBy", Json.array(askers(library, feature.name())));
        all.add(item);
      }
    }
    if (!all.isEmpty()) {
      plan.add("features", all);
    }
  }
}
