package dev.linkstage.bindings.api;

import java.util.List;
import java.util.stream.Collectors;
import org.codehaus.plexus.util.SelectorUtils;

/**
 * One {@code <binding>}. The patterns match C names, and may have {@code *} and {@code ?}.
 *
 * @param where the element, for errors
 * @param headers as in {@code #include}
 * @param includes empty for all that the library's own headers declare
 * @param errno the functions that keep {@code errno}
 */
public record BindingSpec(
    String where,
    String javaClass,
    List<String> headers,
    List<String> includes,
    List<String> excludes,
    List<String> errno) {

  /** All that the headers declare, in C's own terms and with no regard to what Java can call. */
  public static BindingSpec whole(String where, List<String> headers) {
    return new BindingSpec(where, "", headers, List.of(), List.of(), List.of());
  }

  public boolean isWhole() {
    return javaClass.isEmpty();
  }

  public String simpleName() {
    return javaClass.substring(javaClass.lastIndexOf('.') + 1);
  }

  /** Empty for the unnamed package. */
  public String packageName() {
    return javaClass.substring(0, Math.max(0, javaClass.lastIndexOf('.')));
  }

  /** The first lines of each C source for this binding. */
  public String directives() {
    return headers.stream()
        .map(name -> "#include \"" + name + "\"\n")
        .collect(Collectors.joining());
  }

  /** A declaration in another library's header is selected only by its exact name. */
  public boolean selects(String name, boolean isOwn) {
    return !isExcluded(name)
        && (includes.contains(name) || (isOwn && (includes.isEmpty() || matches(includes, name))));
  }

  public boolean isExcluded(String name) {
    return matches(excludes, name);
  }

  public boolean keepsErrno(String name) {
    return matches(errno, name);
  }

  public static boolean matches(List<String> patterns, String name) {
    return patterns.stream().anyMatch(pattern -> SelectorUtils.match(pattern, name));
  }
}
