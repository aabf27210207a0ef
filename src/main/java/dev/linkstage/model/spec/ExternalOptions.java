package dev.linkstage.model.spec;

import dev.linkstage.model.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a pom tells an external project, always or in one case.
 *
 * @param environment the variables of every step; an empty one is removed
 * @param targets what to build; empty for the tool's default
 * @param installTargets what to install; empty for the tool's default
 * @param excludes globs of the installed files to leave out; one that starts with {@code !} keeps
 */
public record ExternalOptions(
    List<String> args,
    Map<String, String> environment,
    List<String> targets,
    List<String> installTargets,
    List<String> excludes) {
  /** Each tool treats these in its own way, so their words join the variant's flags instead. */
  public static final Set<String> FLAG_VARIABLES =
      Set.of("CPPFLAGS", "CFLAGS", "CXXFLAGS", "LDFLAGS");

  /** Linkstage gives a project its toolchain, its dependencies and its prefix through these. */
  private static final Set<String> RESERVED =
      Set.of(
          "CC",
          "CXX",
          "AR",
          "RANLIB",
          "NM",
          "STRIP",
          "WINDRES",
          "CHOST",
          "PATH",
          "DESTDIR",
          "PKG_CONFIG_PATH",
          "PKG_CONFIG_LIBDIR");

  public static ExternalOptions ofArgs(List<String> args) {
    return new ExternalOptions(args, Map.of(), List.of(), List.of(), List.of());
  }

  /** Whether a pom may set this variable. */
  public static boolean isVariable(String name) {
    return name.matches("[A-Za-z_]\\w*") && !RESERVED.contains(name);
  }

  /** Whether a tool would take this for a target, and not for an option or a variable. */
  public static boolean isTarget(String name) {
    return name.matches("[^-=][^=]*");
  }

  public static boolean isExclude(String glob) {
    return Names.isRelativePath(glob.replaceAll("^!|/$", "").replaceAll("[*?]", "x"));
  }

  /** Appends the lists and flags of {@code more}. Its other variables override these. */
  public ExternalOptions plus(ExternalOptions more) {
    Map<String, String> variables = new TreeMap<>(environment);
    more.environment.forEach(
        (name, value) ->
            variables.merge(
                name,
                value,
                (first, last) -> FLAG_VARIABLES.contains(name) ? first + " " + last : last));
    return new ExternalOptions(
        join(args, more.args),
        variables,
        join(targets, more.targets),
        join(installTargets, more.installTargets),
        join(excludes, more.excludes));
  }

  private static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
