package dev.linkstage.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.linkstage.anchor.Anchors;
import dev.linkstage.link.LinkTree;
import dev.linkstage.link.Planned;
import dev.linkstage.model.Built;
import dev.linkstage.model.ChosenFeatures;
import dev.linkstage.model.CompiledAgainst;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Role;
import dev.linkstage.model.Scope;
import dev.linkstage.model.Target;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.state.Memo;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reports a module's link plans, as a text tree and as JSON. */
public final class LinkPlanReport {
  /** The version of the JSON format. */
  public static final int FORMAT = 1;

  /**
   * The plan of each module repeats all that is below it, so a reactor's log would grow with the
   * square of its size.
   */
  private static final int MAX_LINKS_SHOWN = 8;

  private LinkPlanReport() {}

  /**
   * Prints each variant's plan, and writes {@code link-plan.json} in the build folder.
   *
   * @param whole whether to print a large plan too, where otherwise one line sums it up
   */
  public static void write(
      ModuleSpec spec,
      List<Built> built,
      Function<Variant, List<ChosenFeatures>> chosen,
      boolean whole,
      Log log) {
    List<FeatureReport> features =
        built.stream().map(variant -> FeatureReport.of(variant, chosen)).toList();
    List<Object> inputs =
        new ArrayList<>(List.of(spec.coordinates(), spec.linking().prefer(), whole, features));
    for (Built variant : built) {
      inputs.add(variant.library());
      inputs.add(variant.libraries().digest());
    }
    Said output =
        new Memo("link-plan.json", spec.stateDirectory().resolve("plans/report"), log, inputs)
            .get(Said.class, recorded -> render(spec, built, features, whole, recorded));
    output.plans().forEach(log::info);
    output.warnings().forEach(log::warn);
  }

  /** The cached log output. */
  private record Said(List<String> plans, List<String> warnings) {}

  private static Said render(
      ModuleSpec spec,
      List<Built> built,
      List<FeatureReport> features,
      boolean whole,
      RecordingInputs inputs) {
    List<String> texts = new ArrayList<>();
    JsonArray plans = new JsonArray();
    Set<String> warnings = new LinkedHashSet<>();
    for (int i = 0; i < built.size(); i++) {
      Built variant = built.get(i);
      Library library = variant.library();
      String title = "Link plan of " + library.name() + " (" + library.variant() + ")";
      StringBuilder text = new StringBuilder(title);
      int links = 0;
      for (Kind kind : LinkTree.kinds(library)) {
        JsonObject json = header(library, kind);
        try {
          LinkTree tree = LinkTree.of(library, kind, variant.libraries(), spec.linking().prefer());
          text.append(text(tree));
          links = Math.max(links, tree.edges().size());
          fill(json, tree);
        } catch (LinkstageException e) {
          // Only warn: this module does not link that way, and a consumer's own link may resolve
          // the conflict.
          warnings.add(
              "%s%s cannot be used as it is. %s"
                  .formatted(
                      library.name(), kind == null ? "" : " (" + kind + ")", e.getMessage()));
          json.addProperty("conflict", e.getMessage());
        }
        features.get(i).addTo(json);
        plans.add(json);
      }
      if (library.links().isEmpty()) {
        texts.add(title + ": no links" + features.get(i).text());
      } else if (whole || links <= MAX_LINKS_SHOWN) {
        texts.add(text + versions(variant.libraries()) + features.get(i).text());
      } else {
        texts.add(
            "%s: %d links, %d of them its own. The goal linkstage:link-plan prints them."
                .formatted(title, links, library.links().size()));
      }
      library.links().stream()
          .map(Link::target)
          .filter(LinkPlanReport::isFixedPath)
          .forEach(
              target ->
                  warnings.add(
                      "<link><path> %s is outside the module, so it is published as a fixed path that other machines may not have. Start it with an anchor, as in $vendor/%s, or move the file into the module."
                          .formatted(target.name(), target.name().replaceFirst(".*/", ""))));
    }
    JsonObject json = new JsonObject();
    json.addProperty("version", FORMAT);
    json.addProperty("module", spec.coordinates().toString());
    json.addProperty("prefer", spec.linking().prefer().toString());
    json.add("plans", plans);
    inputs.write(spec.buildDirectory().resolve("link-plan.json"), Json.write(json));
    return new Said(texts, List.copyOf(warnings));
  }

  private static boolean isFixedPath(Target target) {
    return target instanceof Target.External && !Anchors.isAnchored(target.name());
  }

  private static String text(LinkTree tree) {
    Kind own = tree.kind();
    StringBuilder text =
        new StringBuilder(
            "\n"
                + (own == null
                    ? tree.library().name()
                    : tree.library()
                        .file(own == Kind.STATIC ? Role.STATIC : Role.SHARED)
                        .orElseThrow()
                        .name()));
    List<LinkTree.Edge> edges = tree.edges();
    boolean[] last = lastAmongSiblings(edges);
    StringBuilder indent = new StringBuilder();
    for (int i = 0; i < edges.size(); i++) {
      LinkTree.Edge edge = edges.get(i);
      indent.setLength(3 * edge.depth());
      text.append('\n')
          .append(indent)
          .append(last[i] ? "\\- " : "+- ")
          .append(edge.link().target().name())
          .append(" (")
          .append(String.join(", ", traits(edge)))
          .append("): ")
          .append(edge.how())
          .append(", because ")
          .append(edge.why())
          .append(edge.repeated() ? "; its links are above" : "");
      indent.append(last[i] ? "   " : "|  ");
    }
    String line =
        tree.consumer().groups().stream()
            .map(
                group -> {
                  String names =
                      group.stream()
                          .map(item -> item.library().target().name())
                          .collect(Collectors.joining(" "));
                  return group.size() > 1 ? "(" + names + ")" : names;
                })
            .collect(Collectors.joining(" "));
    return text.append("\n   a program links: ")
        .append(line.isEmpty() ? "nothing" : line)
        .toString();
  }

  /** The version of each dependency, and any other version that a library was compiled against. */
  private static String versions(Libraries libraries) {
    List<String> versions = new ArrayList<>();
    for (Library chosen : libraries.libraries()) {
      List<String> others = new ArrayList<>();
      for (Library user : libraries.libraries()) {
        compiledAgainst(user, chosen.target())
            .filter(version -> !version.equals(chosen.coordinates().version()))
            .ifPresent(version -> others.add(user.name() + " was compiled against " + version));
      }
      versions.add(
          chosen.target().name()
              + " "
              + chosen.coordinates().version()
              + (others.isEmpty() ? "" : " (" + String.join("; ", others) + ")"));
    }
    return versions.isEmpty() ? "" : "\nversions: " + String.join(", ", versions);
  }

  private static Optional<String> compiledAgainst(Library user, Target target) {
    for (CompiledAgainst used : user.compiledAgainst()) {
      if (used.library().target().equals(target)) {
        return Optional.of(used.library().version());
      }
    }
    return Optional.empty();
  }

  private static boolean[] lastAmongSiblings(List<LinkTree.Edge> edges) {
    boolean[] last = new boolean[edges.size()];
    TreeSet<Integer> open = new TreeSet<>();
    for (int i = edges.size() - 1; i >= 0; i--) {
      open.tailSet(edges.get(i).depth(), false).clear();
      last[i] = open.add(edges.get(i).depth());
    }
    return last;
  }

  private static List<String> traits(LinkTree.Edge edge) {
    Link link = edge.link();
    List<String> traits = new ArrayList<>();
    if (!(link.target() instanceof Target.Dependency)) {
      traits.add(form(link.target()));
    }
    if (edge.kind() != null) {
      traits.add(edge.kind().toString());
    }
    if (edge.to() == null) {
      traits.add("not needed or not available here");
    }
    if (edge.to() instanceof Library library && library.kinds().isEmpty()) {
      traits.add("no code");
    }
    if (link.wholeArchive()) {
      traits.add("whole archive");
    }
    if (link.isPrivate()) {
      traits.add("private");
    }
    if (link.duplicable()) {
      traits.add("duplicable");
    }
    if (link.scope() != Scope.COMPILE || traits.isEmpty()) {
      traits.add(link.scope().toString());
    }
    return traits;
  }

  private static JsonObject header(Library library, @Nullable Kind kind) {
    JsonObject json = new JsonObject();
    json.addProperty("library", library.name());
    json.addProperty("grade", library.variant().grade().name());
    json.addProperty("arch", library.variant().arch().toString());
    json.addProperty("kind", kind == null ? null : kind.toString());
    return json;
  }

  private static void fill(JsonObject json, LinkTree tree) {
    JsonArray links = new JsonArray();
    for (LinkTree.Edge edge : tree.edges()) {
      Link link = edge.link();
      JsonObject item = target(link.target(), edge.kind());
      if (edge.to() instanceof Library to) {
        item.addProperty("version", to.coordinates().version());
        item.addProperty(
            "compiledAgainst", compiledAgainst(edge.from(), to.target().whole()).orElse(null));
      }
      item.addProperty("from", edge.from().target().toString());
      item.addProperty("mode", link.mode().toString());
      item.addProperty("how", edge.how());
      item.addProperty("why", edge.why());
      item.addProperty(
          "linkedBy", edge.linkedBy() == null ? null : edge.linkedBy().target().toString());
      item.addProperty("wholeArchive", link.wholeArchive());
      item.addProperty("private", link.isPrivate());
      item.addProperty("duplicable", link.duplicable());
      links.add(item);
    }
    json.add("links", links);
    if (tree.kind() == Kind.SHARED) {
      JsonArray linked = new JsonArray();
      tree.library().linked().forEach(item -> linked.add(target(item.target(), item.kind())));
      json.add("linked", linked);
    }
    JsonArray program = new JsonArray();
    List<List<Planned>> groups = tree.consumer().groups();
    for (int group = 0; group < groups.size(); group++) {
      for (Planned planned : groups.get(group)) {
        JsonObject item = target(planned.library().target(), planned.kind());
        item.addProperty("why", planned.reason().words());
        item.addProperty("group", group);
        program.add(item);
      }
    }
    json.add("program", program);
  }

  private static JsonObject target(Target target, @Nullable Kind kind) {
    JsonObject json = new JsonObject();
    json.addProperty("form", form(target));
    json.addProperty("name", target.fullName());
    json.addProperty("kind", kind == null ? null : kind.toString());
    return json;
  }

  private static String form(Target target) {
    if (target instanceof Target.Dependency) {
      return "dependency";
    }
    if (target instanceof Target.Searched) {
      return "system";
    }
    if (target instanceof Target.Framework) {
      return "framework";
    }
    return target instanceof Target.PkgConfig ? "pkgConfig" : "path";
  }
}
