package dev.linkstage.external.installed;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the imported targets in the files that CMake's {@code install(EXPORT)} writes. */
final class CmakeTargets {
  private static final Pattern TARGET =
      Pattern.compile("set_target_properties\\((\\S+) PROPERTIES\\s*");
  private static final Pattern PROPERTY = Pattern.compile("\\s+(\\w+) \"(.*)\"\\s*");
  private static final Pattern LINK_ONLY = Pattern.compile("\\\\?\\$<LINK_ONLY:([^<>]*)>");
  private static final String PREFIX = "${_IMPORT_PREFIX}/";

  private CmakeTargets() {}

  /** A target's properties are spread over the files of one build. */
  static Collection<Declaration> read(List<String> texts) {
    Map<String, Declaration> targets = new LinkedHashMap<>();
    Declaration target = null;
    for (String line : texts.stream().flatMap(String::lines).toList()) {
      Matcher start = TARGET.matcher(line);
      Matcher property = PROPERTY.matcher(line);
      if (start.matches()) {
        target =
            targets.computeIfAbsent(
                start.group(1), id -> Declaration.empty(Declaration.Source.CMAKE, id));
      } else if (target != null && property.matches()) {
        set(target, property.group(1), property.group(2));
      } else {
        target = null;
      }
    }
    return targets.values();
  }

  /** Leaves out generator expressions, whose values depend on the consumer. */
  private static List<String> items(String list) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    for (String item : list.split(";", -1)) {
      if (depth == 0 && !item.isEmpty() && !item.contains("$<")) {
        items.add(item.replaceAll("\\\\(.)", "$1"));
      } else {
        depth = Math.max(0, depth + item.chars().map(c -> c == '<' ? 1 : c == '>' ? -1 : 0).sum());
      }
    }
    return items;
  }

  private static void set(Declaration target, String property, String value) {
    List<String> items = items(LINK_ONLY.matcher(value).replaceAll("$1"));
    if (property.equals("INTERFACE_LINK_LIBRARIES")) {
      List<String> exposed = items(LINK_ONLY.matcher(value).replaceAll(""));
      items.forEach(item -> addLink(target, item, exposed.contains(item)));
    } else {
      items.forEach(item -> add(target, property, item));
    }
  }

  private static void addLink(Declaration target, String item, boolean exposed) {
    if (item.equals("Threads::Threads")) {
      target.libraries().add("pthread");
    } else if (!item.startsWith("-") && !item.contains("/")) {
      // Another target, or else a name for -l.
      target.requires().add(item);
      if (exposed) {
        target.exposed().add(item);
      }
    } else if (exposed) {
      target.addExposedLinkWord(item);
    } else {
      target.addLinkWord(item);
    }
  }

  private static void add(Declaration target, String property, String item) {
    if (property.startsWith("IMPORTED_LOCATION")) {
      target.libraries().add(0, item.substring(item.lastIndexOf('/') + 1));
    } else if (property.equals("INTERFACE_INCLUDE_DIRECTORIES") && item.startsWith(PREFIX)) {
      target.includeDirs().add(item.substring(PREFIX.length()).replaceFirst("/+$", ""));
    } else if (property.equals("INTERFACE_COMPILE_DEFINITIONS")) {
      target.defines().add(item);
    } else if (property.equals("INTERFACE_COMPILE_FEATURES")) {
      target.features().add(item);
    }
  }
}
