package dev.linkstage.maven.config;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.codehaus.plexus.util.cli.CommandLineUtils;
import org.jspecify.annotations.Nullable;

/**
 * One item of a nested parameter, such as a {@code <link>}. Linkstage parses these itself, because
 * Maven's injection suggests no correction for a misspelled name and reads a misspelled boolean as
 * {@code false}.
 */
public final class Element {
  private final String where;
  private final PlexusConfiguration xml;

  private Element(String where, PlexusConfiguration xml) {
    this.where = where;
    this.xml = xml;
  }

  /** The items of a list parameter. An item may have any name, but only the given children. */
  public static List<Element> items(
      String parameter, @Nullable PlexusConfiguration list, String... children) {
    if (list == null) {
      return List.of();
    }
    rejectText(
        parameter, list, "a list of elements, each with some of " + Text.list(List.of(children)));
    List<Element> items = new ArrayList<>();
    for (PlexusConfiguration item : list.getChildren()) {
      items.add(
          checked(
              parameter + "/" + item.getName() + "[" + (items.size() + 1) + "]",
              item,
              List.of(children)));
    }
    return items;
  }

  /** The items of a child that is itself a list of elements. */
  public List<Element> nested(String name, String... children) {
    return items(where(name), xml.getChild(name, false), children);
  }

  /** A parameter that is one element with these children; null if it is absent or empty. */
  public static @Nullable Element single(
      String parameter, @Nullable PlexusConfiguration xml, String... children) {
    Element element = xml == null ? null : checked(parameter, xml, List.of(children));
    return element == null || element.xml.getChildCount() == 0 ? null : element;
  }

  private static Element checked(String where, PlexusConfiguration item, List<String> allowed) {
    rejectText(where, item, "some of the elements " + Text.list(allowed));
    for (PlexusConfiguration child : item.getChildren()) {
      if (!allowed.contains(child.getName())) {
        throw Nearest.unknown(where, "element", child.getName(), allowed);
      }
    }
    refuseRepeats(where, item);
    return new Element(where, item);
  }

  private static void refuseRepeats(String where, PlexusConfiguration xml) {
    Set<String> seen = new HashSet<>();
    for (PlexusConfiguration child : xml.getChildren()) {
      if (!seen.add(child.getName())) {
        throw LinkstageException.of("%s: <%s> is there twice. Keep one.", where, child.getName());
      }
    }
  }

  /** This element's path for error messages, such as {@code links/link[2]}. */
  public String where() {
    return where;
  }

  public String where(String name) {
    return where + "/" + name;
  }

  public @Nullable String optionalText(String name) {
    PlexusConfiguration child = xml.getChild(name, false);
    if (child != null && child.getChildCount() > 0) {
      throw LinkstageException.of(
          "%s takes one value, not elements. Write <%s>value</%s>.", where(name), name, name);
    }
    return child == null ? null : Values.text(child.getValue(null));
  }

  public String text(String name) {
    String text = optionalText(name);
    if (text == null) {
      throw new LinkstageException(where + " has no <" + name + ">. Add one.");
    }
    return text;
  }

  public boolean flag(String name) {
    return Values.flag(where(name), optionalText(name));
  }

  /** Parses a child as an enum constant; null if the child is absent. */
  public <E extends Enum<E>> @Nullable E choice(String name, Class<E> type) {
    String text = optionalText(name);
    return text == null ? null : Nearest.choose(where(name), name, text, type);
  }

  /** A list: child elements of any name, or text with commas or line breaks between the items. */
  public List<String> strings(String name) {
    return Values.items(pieces(name));
  }

  /** A list of flags, read as {@link Values#flags} does. */
  public List<String> flags(String name) {
    return Values.flags(pieces(name));
  }

  /**
   * A list of a program's arguments. An argument with an element of its own may have several lines.
   */
  public List<String> arguments(String name) {
    PlexusConfiguration list = xml.getChild(name, false);
    return list == null || list.getChildCount() == 0
        ? strings(name)
        : pieces(name).stream().map(String::strip).filter(item -> !item.isEmpty()).toList();
  }

  private List<String> pieces(String name) {
    PlexusConfiguration list = xml.getChild(name, false);
    if (list == null) {
      return List.of();
    }
    if (list.getChildCount() == 0) {
      return List.of(list.getValue("").split(",", -1));
    }
    return Stream.of(list.getChildren()).map(item -> textOf(where(name), item)).toList();
  }

  private static String textOf(String where, PlexusConfiguration item) {
    if (item.getChildCount() > 0) {
      throw LinkstageException.of(
          "%s: <%s> takes text, not the element <%s>. Write its whole value as text.",
          where, item.getName(), item.getChild(0).getName());
    }
    return item.getValue("");
  }

  /** Parses a command line from child elements of any name, or from space-separated text. */
  public List<String> commandLine(String name) {
    PlexusConfiguration line = xml.getChild(name, false);
    if (line == null || line.getChildCount() > 0) {
      return arguments(name);
    }
    try {
      return List.of(
          CommandLineUtils.translateCommandline(
              line.getValue("").strip().replaceAll("\\s*\\R\\s*", " ")));
    } catch (Exception e) {
      throw LinkstageException.of(
          e,
          "%s has a quote that is not closed. Close it, or give each argument its own <arg>.",
          where(name));
    }
  }

  /** Parses the child {@code name} as a map from element names to their text. */
  public Map<String, String> map(String name) {
    PlexusConfiguration entries = xml.getChild(name, false);
    Map<String, String> map = new TreeMap<>();
    if (entries != null) {
      rejectText(where(name), entries, "elements such as <NAME>value</NAME>");
      Stream.of(entries.getChildren())
          .forEach(entry -> map.put(entry.getName(), textOf(where(name), entry)));
      refuseRepeats(where(name), entries);
    }
    return map;
  }

  private static void rejectText(String where, PlexusConfiguration xml, String expected) {
    String text = Values.text(xml.getValue(null));
    if (text != null) {
      throw new LinkstageException(
          where + " holds the text " + Text.quote(text) + ". Give it " + expected + ".");
    }
  }
}
