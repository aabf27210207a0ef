package dev.linkstage.archive;

import dev.linkstage.model.ChosenFeatures;
import dev.linkstage.model.Features;
import dev.linkstage.model.Library;
import dev.linkstage.support.LinkstageException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Refuses a published library whose features are not those that the build has chosen. */
public final class PublishedFeatures {
  private PublishedFeatures() {}

  public static void require(ChosenFeatures chosen, Library published, boolean hasRecipe) {
    Features wanted = chosen.features();
    List<String> has = published.features().on(wanted);
    if (has.equals(wanted.on())) {
      return;
    }
    StringBuilder text =
        new StringBuilder(
            "%s (%s) is published with %s, but this build needs it with %s."
                .formatted(
                    chosen.library(),
                    published.variant(),
                    Features.describe(has),
                    Features.describe(wanted.on())));
    for (ChosenFeatures.Request request : chosen.requests()) {
      text.append("\n  ")
          .append(String.join(" -> ", request.route()))
          .append(Features.isDrop(request.change()) ? " drops " : " asks for ")
          .append(Features.nameIn(request.change()));
    }
    List<String> ways = new ArrayList<>();
    List<String> asDefault = changes(wanted.defaults(), wanted.on());
    ways.add(
        hasRecipe
            ? "Its sources are published. To build it here, which runs its generators and build scripts, add -Dlinkstage.fromSource=missing."
            : "Publish it with publishSources, or install it %s."
                .formatted(
                    asDefault.isEmpty()
                        ? "without withFeatures"
                        : "with -Dlinkstage.withFeatures=" + String.join(",", asDefault)));
    boolean othersAgree =
        chosen.requests().stream()
            .allMatch(request -> request.route().size() == 1 || has.contains(request.change()));
    if (othersAgree) {
      List<String> asPublished = changes(wanted.defaults(), has);
      ways.add(
          asPublished.isEmpty()
              ? "Or take it as it is, with no <features> in its <link>."
              : "Or take it as it is: depend on it here, with <features>%s</features> in its <link>."
                  .formatted(String.join(", ", asPublished)));
    }
    throw new LinkstageException(text + "\n" + String.join(" ", ways));
  }

  private static List<String> changes(List<String> from, List<String> to) {
    return Stream.concat(
            to.stream().filter(name -> !from.contains(name)),
            from.stream().filter(name -> !to.contains(name)).map(name -> "-" + name))
        .toList();
  }
}
