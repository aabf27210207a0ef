package dev.linkstage.external.installed;

import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.model.ConsumerNeeds;
import dev.linkstage.model.Names;
import dev.linkstage.model.PublicLinkFlags;
import dev.linkstage.model.Role;
import dev.linkstage.model.Standards;
import dev.linkstage.support.FileTrees;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a project's package files say about its libraries. */
final class Declarations {
  private static final Pattern STANDARD = Pattern.compile("(c|cxx)_std_(\\d\\d)");

  /**
   * A declaration, with what it requires from the same build.
   *
   * @param subject null for a header-only package or target
   * @param reached itself, and the header-only declarations that it requires
   * @param libraries the names of the libraries that the subject needs
   * @param packages the pkg-config packages from elsewhere that it needs
   */
  private record Resolved(
      Declaration.Source source,
      @Nullable InstalledLibrary subject,
      Set<Declaration> reached,
      Set<String> libraries,
      Set<String> packages) {}

  private final List<InstalledLibrary> installed;
  private final List<Resolved> all = new ArrayList<>();

  Declarations(
      List<InstalledTree> builds, List<InstalledLibrary> installed, Relocation relocation) {
    this.installed = installed;
    for (InstalledTree build : builds) {
      List<Declaration> found = new ArrayList<>();
      List<String> cmake = new ArrayList<>();
      build
          .files()
          .forEach(
              (path, file) -> {
                Role role = InstalledTree.roleOf(path);
                if (role == Role.PKG_CONFIG) {
                  found.add(new PcFile(path, relocation.read(file)).declaration());
                } else if (role == Role.CMAKE) {
                  cmake.add(relocation.read(file));
                } else if (path.matches("lib/[^/]+\\.la")) {
                  found.add(Declaration.ofLibtool(FileTrees.name(file), relocation.read(file)));
                }
              });
      found.addAll(CmakeTargets.read(cmake));
      Map<String, Declaration> byId = new HashMap<>();
      Map<String, InstalledLibrary> subjects = new HashMap<>();
      for (Declaration declaration : found) {
        byId.put(declaration.source() + declaration.id(), declaration);
        subject(declaration)
            .ifPresent(library -> subjects.put(declaration.source() + declaration.id(), library));
      }
      found.stream()
          .filter(declaration -> !isProgram(declaration, subjects))
          .forEach(declaration -> all.add(resolve(declaration, byId, subjects)));
    }
  }

  private static boolean isProgram(
      Declaration declaration, Map<String, InstalledLibrary> subjects) {
    return !subjects.containsKey(declaration.source() + declaration.id())
        && declaration.includeDirs().isEmpty()
        && declaration.defines().isEmpty()
        && declaration.requires().isEmpty()
        && declaration.source() == Declaration.Source.CMAKE;
  }

  private Optional<InstalledLibrary> subject(Declaration declaration) {
    return declaration.libraries().stream()
        .flatMap(name -> installed.stream().filter(library -> library.isCalled(name)))
        .findFirst();
  }

  private static Resolved resolve(
      Declaration start, Map<String, Declaration> byId, Map<String, InstalledLibrary> subjects) {
    Resolved resolved =
        new Resolved(
            start.source(),
            subjects.get(start.source() + start.id()),
            new LinkedHashSet<>(),
            new LinkedHashSet<>(),
            new LinkedHashSet<>());
    Deque<Declaration> waiting = new ArrayDeque<>(List.of(start));
    for (Declaration next = waiting.poll(); next != null; next = waiting.poll()) {
      if (!resolved.reached().add(next)) {
        continue;
      }
      resolved.libraries().addAll(next.libraries());
      for (String id : next.requires()) {
        InstalledLibrary sibling = subjects.get(start.source() + id);
        Declaration other = byId.get(start.source() + id);
        if (sibling != null) {
          resolved.libraries().add(sibling.name());
        } else if (other != null) {
          waiting.add(other);
        } else if (start.source() == Declaration.Source.PKG_CONFIG) {
          resolved.packages().add(id);
        } else if (!id.contains("::")) {
          resolved.libraries().add(id);
        }
      }
    }
    return resolved;
  }

  /** Null stands for a project that has only headers. */
  private Stream<Resolved> about(@Nullable InstalledLibrary library) {
    return all.stream().filter(resolved -> Objects.equals(resolved.subject(), library));
  }

  List<String> librariesNeededBy(@Nullable InstalledLibrary library) {
    return about(library).flatMap(resolved -> resolved.libraries().stream()).distinct().toList();
  }

  List<String> packagesNeededBy(@Nullable InstalledLibrary library) {
    return about(library).flatMap(resolved -> resolved.packages().stream()).distinct().toList();
  }

  /** The packages, targets and libraries that a library's consumers are told to link too. */
  List<String> exposedBy(InstalledLibrary library) {
    return values(about(library), Declaration::exposed).toList();
  }

  /** Whether a pkg-config package is about one of these libraries. */
  boolean isAbout(String pkgConfigName, Collection<InstalledLibrary> libraries) {
    return all.stream()
        .anyMatch(
            resolved ->
                resolved.source() == Declaration.Source.PKG_CONFIG
                    && resolved.subject() != null
                    && libraries.contains(resolved.subject())
                    && resolved.reached().iterator().next().id().equals(pkgConfigName));
  }

  /** The folders for the include path, relative to the prefix. */
  List<String> includeDirs() {
    return values(all.stream(), Declaration::includeDirs).filter(Names::isRelativePath).toList();
  }

  /**
   * A define that only one kind of a library asks for is left out, because consumers compile once
   * for both.
   */
  List<String> defines(List<InstalledLibrary> taken) {
    Set<String> defines = new LinkedHashSet<>();
    if (taken.isEmpty()) {
      values(all.stream(), Declaration::defines).forEach(defines::add);
    }
    for (InstalledLibrary library : taken) {
      for (Declaration.Source source : Declaration.Source.values()) {
        List<List<String>> each =
            about(library)
                .filter(resolved -> resolved.source() == source)
                .map(resolved -> values(Stream.of(resolved), Declaration::defines).toList())
                .toList();
        each.stream()
            .flatMap(List::stream)
            .filter(define -> each.stream().allMatch(list -> list.contains(define)))
            .forEach(defines::add);
      }
    }
    return defines.stream()
        .filter(
            define ->
                Names.isDefine(define)
                    && !define.equals("NDEBUG")
                    && !define.contains(WorkFolder.PREFIX)
                    && !define.contains("${"))
        .toList();
  }

  ConsumerNeeds needs(List<InstalledLibrary> taken) {
    List<Resolved> relevant =
        all.stream()
            .filter(
                resolved ->
                    taken.isEmpty()
                        || (resolved.subject() != null && taken.contains(resolved.subject())))
            .toList();
    ConsumerNeeds needs =
        new ConsumerNeeds(
            values(relevant.stream(), Declaration::linkFlags)
                .filter(PublicLinkFlags::isAllowed)
                .toList(),
            null,
            null);
    for (String feature : values(relevant.stream(), Declaration::features).toList()) {
      Matcher standard = STANDARD.matcher(feature);
      boolean cxx = feature.startsWith("cxx");
      if (standard.matches() && (cxx ? Standards.CXX : Standards.C).contains(standard.group(2))) {
        needs =
            needs.plus(
                new ConsumerNeeds(
                    List.of(), cxx ? null : standard.group(2), cxx ? standard.group(2) : null));
      }
    }
    return needs;
  }

  private static Stream<String> values(
      Stream<Resolved> from, Function<Declaration, List<String>> part) {
    return from.flatMap(resolved -> resolved.reached().stream())
        .flatMap(declaration -> part.apply(declaration).stream())
        .distinct();
  }
}
