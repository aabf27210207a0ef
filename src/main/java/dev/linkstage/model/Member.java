package dev.linkstage.model;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of the libraries that an external project installs. The {@link Library} that has the members
 * holds their files. If there is only one member, that library also holds its links.
 *
 * @param name the name that {@code -l} uses
 * @param aliases other names for {@code -l}, such as {@code png} for {@code png16}
 * @param files the names of its static, shared and import library
 * @param links its links to other members, and those of the library's links that it uses
 * @param linked the libraries that its shared library was linked with
 */
public record Member(
    String name,
    List<String> aliases,
    List<String> files,
    @Nullable String linkName,
    boolean needsCxxRuntime,
    List<Link> links,
    List<Linked> linked) {
  /** The most libraries that one module may have. */
  public static final int MAX_COUNT = 1000;

  private static final Pattern DEBUG_SUFFIX = Pattern.compile("[-_]?d|[-_]debug");

  public Member {
    aliases = List.copyOf(aliases);
    files = List.copyOf(files);
    links = List.copyOf(links);
    linked = List.copyOf(linked);
  }

  /** A member whose links are not known yet, or are those of its library. */
  public static Member of(
      String name, List<String> aliases, List<String> files, @Nullable String linkName) {
    return new Member(name, aliases, files, linkName, false, List.of(), List.of());
  }

  /** The name, then the aliases. */
  public List<String> names() {
    return Stream.concat(Stream.of(name), aliases.stream()).toList();
  }

  /** This member with the links and runtimes of {@code part}, one of {@link Library#parts}. */
  public Member describedBy(Library part) {
    return new Member(
        name, aliases, files, linkName, part.needsCxxRuntime(), part.links(), part.linked());
  }

  /**
   * Whether {@code own} is {@code name} with the suffix that many projects add in a debug build.
   */
  public static boolean isDebugName(String own, String name) {
    return own.startsWith(name) && DEBUG_SUFFIX.matcher(own.substring(name.length())).matches();
  }

  /**
   * The position of a member in the list. Many projects add a suffix to the names in a debug build,
   * which the user need not write.
   *
   * @param absent the message if there is none, to which the names to choose from are added
   */
  public static int indexOf(List<Member> members, String name, Supplier<String> absent) {
    return members.stream()
        .filter(member -> member.names().contains(name))
        .findFirst()
        .or(
            () ->
                members.stream()
                    .filter(
                        member -> member.names().stream().anyMatch(own -> isDebugName(own, name)))
                    .findFirst())
        .map(members::indexOf)
        .orElseThrow(
            () ->
                new LinkstageException(
                    absent.get()
                        + Nearest.hint(name, members.stream().map(Member::name).toList())));
  }
}
