package dev.linkstage.scaffold;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.model.Coordinates;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds a dependency to a pom, in the pom's own style. Every other byte stays as it is. */
public final class PomEditor {
  /** The elements that follow {@code dependencies} in Maven's usual order. */
  private static final Set<String> LATER =
      Set.of("repositories", "pluginRepositories", "build", "reporting", "profiles");

  /** The comments that end a line belong to what is before them. */
  private static final Pattern REST_OF_LINE =
      Pattern.compile("(?:[ \\t]*+<!--(?>[^\\r\\n]*?-->))*+[ \\t]*+(?=[\\r\\n])");

  private final String text;
  private final XmlOutline project;
  private final String newline;
  private final String indent;

  private PomEditor(String text, XmlOutline project) {
    this.text = text;
    this.project = project;
    Matcher end = Pattern.compile("\r\n|\n|\r").matcher(text);
    newline = end.find(project.start()) ? end.group() : "\n";
    indent =
        project.children().stream()
            .flatMap(child -> margin(child).stream())
            .findFirst()
            .orElse("  ");
  }

  /** Replaces the file, or the one that it is a link to, and keeps its permissions. */
  public static void add(Path pom, List<NewDependency> libraries) {
    byte[] content = Text.bytes(pom);
    for (NewDependency library : libraries) {
      content = add(content, pom.toString(), library);
    }
    byte[] edited = content;
    try {
      Path real = pom.toRealPath();
      FileTrees.replaceFile(
          real,
          copy -> Files.write(Files.copy(real, copy, StandardCopyOption.COPY_ATTRIBUTES), edited));
    } catch (IOException e) {
      throw LinkstageException.io("write", pom, e);
    }
  }

  static byte[] add(byte[] pom, String source, NewDependency library) {
    // Markup is ASCII, so one char for each byte serves every encoding but UTF-16.
    Charset marked = Text.Encoding.of(pom).charset();
    Charset charset = marked.equals(UTF_8) ? ISO_8859_1 : marked;
    String text = new String(pom, charset);
    XmlOutline project =
        XmlOutline.of(text)
            .filter(root -> root.name().equals("project") && !root.children().isEmpty())
            .orElseThrow(
                () ->
                    LinkstageException.of(
                        "%s is not an XML file with a <project> that Linkstage can edit. Add the dependency by hand.",
                        source));
    return new PomEditor(text, project).with(library).getBytes(charset);
  }

  private String with(NewDependency library) {
    XmlOutline list = project.child("dependencies").orElse(null);
    if (list == null) {
      List<XmlOutline> all = project.children();
      int before = 1;
      while (before < all.size() && !LATER.contains(all.get(before).name())) {
        before++;
      }
      boolean spaced =
          Pattern.compile(">[ \\t]*" + newline + "[ \\t]*" + newline + "[ \\t]*<")
              .matcher(text)
              .find(project.start());
      return after(
          all.get(before - 1),
          (spaced ? newline : "") + line(indent, "<dependencies>") + rest(library, indent));
    }
    String margin = margin(list).orElse(indent);
    if (list.contentEnd() == list.end()) {
      return text.substring(0, list.end() - "/>".length())
          + ">"
          + rest(library, margin)
          + text.substring(list.end());
    }
    if (list.children().isEmpty()) {
      int end = text.substring(0, list.contentEnd()).stripTrailing().length();
      boolean endsLine = text.substring(end, list.contentEnd()).contains(newline);
      return insert(
          end, dependency(library, margin + indent, indent) + (endsLine ? "" : line(margin, "")));
    }
    XmlOutline last = list.children().get(list.children().size() - 1);
    String outer = margin(last).orElse(margin + indent);
    if (!text.substring(last.start(), last.end()).contains(newline)) {
      return after(last, line(outer, dependency(library, "", "").replace(newline, "")));
    }
    String step =
        last.children().stream()
            .flatMap(child -> margin(child).stream())
            .filter(inner -> inner.startsWith(outer))
            .map(inner -> inner.substring(outer.length()))
            .findFirst()
            .orElse(indent);
    return after(last, dependency(library, outer, step));
  }

  /** The content and the end tag of a new list. */
  private String rest(NewDependency library, String margin) {
    return dependency(library, margin + indent, indent) + line(margin, "</dependencies>");
  }

  private String dependency(NewDependency added, String margin, String step) {
    Coordinates library = added.library();
    return line(margin, "<dependency>")
        + line(margin + step, "<groupId>" + library.groupId() + "</groupId>")
        + line(margin + step, "<artifactId>" + library.artifactId() + "</artifactId>")
        + (added.managed()
            ? ""
            : line(margin + step, "<version>" + library.version() + "</version>"))
        + (added.scope() == null ? "" : line(margin + step, "<scope>" + added.scope() + "</scope>"))
        + line(margin, "</dependency>");
  }

  private String line(String margin, String content) {
    return newline + margin + content;
  }

  private String after(XmlOutline element, String added) {
    Matcher rest = REST_OF_LINE.matcher(text).region(element.end(), text.length());
    return insert(rest.lookingAt() ? rest.end() : element.end(), added);
  }

  private String insert(int at, String added) {
    return text.substring(0, at) + added + text.substring(at);
  }

  /** The white space before an element; empty unless the element starts its line. */
  private Optional<String> margin(XmlOutline element) {
    int start = element.start();
    while (start > 0 && " \t".indexOf(text.charAt(start - 1)) >= 0) {
      start--;
    }
    return start > 0 && "\r\n".indexOf(text.charAt(start - 1)) >= 0
        ? Optional.of(text.substring(start, element.start()))
        : Optional.empty();
  }
}
