package dev.linkstage.plan.linking;

import dev.linkstage.condition.Conditions;
import dev.linkstage.condition.Facts;
import dev.linkstage.link.CompiledFeatures;
import dev.linkstage.link.CompiledVersions;
import dev.linkstage.model.Dependencies;
import dev.linkstage.model.Features;
import dev.linkstage.model.Kind;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Library;
import dev.linkstage.model.Link;
import dev.linkstage.model.Linkable;
import dev.linkstage.model.Mode;
import dev.linkstage.model.Scope;
import dev.linkstage.model.spec.DeclaredLink;
import dev.linkstage.plan.context.VariantContext;
import dev.linkstage.plan.modules.ProvidedModules;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Resolves the pom's {@code <link>}s and dependencies for one variant. */
public final class LinkResolver {
  private final VariantContext context;
  private final Dependencies dependencies;
  private final InstalledLibraries installed;
  private final Purpose purpose;

  private @Nullable Set<String> modules;

  private LinkResolver(
      VariantContext context,
      Dependencies dependencies,
      InstalledLibraries installed,
      Purpose purpose) {
    this.context = context;
    this.dependencies = dependencies;
    this.installed = installed;
    this.purpose = purpose;
  }

  public static ResolvedLinks resolve(
      VariantContext context,
      Dependencies dependencies,
      InstalledLibraries installed,
      Purpose purpose) {
    return resolve(context, dependencies, installed, purpose, Set.of());
  }

  /** For a module with these checks. Those that hold must be among the context's symbols. */
  public static ResolvedLinks resolve(
      VariantContext context,
      Dependencies dependencies,
      InstalledLibraries installed,
      Purpose purpose,
      Set<String> checks) {
    return new LinkResolver(context, dependencies, installed, purpose)
        .resolve(checks, link -> true);
  }

  /** The links that checks use: all but those whose condition names one of the checks. */
  public static ResolvedLinks beforeChecks(
      VariantContext context,
      Dependencies dependencies,
      InstalledLibraries installed,
      Purpose purpose,
      Set<String> checks) {
    return new LinkResolver(context, dependencies, installed, purpose)
        .resolve(
            checks,
            link ->
                Collections.disjoint(
                    checks, Conditions.names(link.whereIsCondition(), link.when())));
  }

  private ResolvedLinks resolve(Set<String> checks, Predicate<DeclaredLink> isDecided) {
    Facts facts =
        new Facts(
            context.variant(),
            context.spec().symbols(),
            () -> context.toolchain().compiler(),
            () -> context.toolchain().compilerVersion(),
            this::modules,
            checks,
            context.spec().features());

    Conditions conditions = new Conditions(facts, context.log());
    return resolve(
        conditions,
        purpose,
        link -> isDecided.test(link) && conditions.holds(link.whereIsCondition(), link.when()));
  }

  private ResolvedLinks resolve(Conditions conditions, Purpose of, Predicate<DeclaredLink> holds) {
    DeclaredLinks declared = new DeclaredLinks(context, dependencies);
    List<Link> links =
        declared.match(holds).stream()
            .filter(link -> of == Purpose.TEST || link.scope() != Scope.TEST)
            .toList();
    Libraries maven =
        purpose == Purpose.TOOL
            ? dependencies.resolveForTools(links, context.variant())
            : dependencies.resolve(links, context.variant());
    Libraries libraries =
        new LinkClosure(context, installed).complete(links, maven.plus(declared.bundled()));
    links.forEach(link -> checkKind(link, libraries.find(link.target())));
    CompiledVersions.require(context.spec().name(), links, libraries);
    CompiledFeatures.require(context.spec().name(), libraries, context.log());
    return new ResolvedLinks(
        links,
        libraries,
        conditions,
        declared.tools().stream()
            .filter(link -> of == Purpose.TEST || link.scope() != Scope.TEST)
            .toList());
  }

  /**
   * The importable C++ modules. Only unconditional links count; otherwise a condition could depend
   * on its own result.
   */
  private synchronized Set<String> modules() {
    if (modules == null) {
      Facts none =
          new Facts(
              context.variant(), Map.of(), () -> "", () -> 0, Set::of, Set.of(), Features.NONE);
      modules =
          Set.copyOf(
              ProvidedModules.names(
                  context,
                  resolve(new Conditions(none, Log.NONE), Purpose.MAIN, link -> link.when() == null)
                      .libraries()));
    }
    return modules;
  }

  /**
   * Checked here because building a static library runs no linker, so a wrong kind would otherwise
   * fail only in consumers.
   */
  private static void checkKind(Link link, @Nullable Linkable linkable) {
    Set<Kind> has =
        linkable instanceof Library library
            ? library.kinds()
            : linkable instanceof Linkable.LibraryPath path ? Set.of(path.kind()) : Set.of();
    if (link.mode() == Mode.DLOPEN && has.equals(Set.of(Kind.STATIC))) {
      throw LinkstageException.of(
          "The <link> to %s has the mode dlopen, but that library is only static. Add shared to its <kinds>, or choose another mode.",
          link.target().name());
    }
    if (link.kind() != null && !has.isEmpty() && !has.contains(link.kind())) {
      throw LinkstageException.of(
          "The <link> to %s asks for the %s kind, but that library has only %s. Remove <kind> from the link, or build that library as %s too.",
          link.target().name(), link.kind(), Text.list(has), link.kind());
    }
  }
}
