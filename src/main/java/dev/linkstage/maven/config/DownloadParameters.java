package dev.linkstage.maven.config;

import dev.linkstage.download.Urls;
import dev.linkstage.model.Cpe;
import dev.linkstage.model.spec.DownloadSpec;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** Reads {@code <downloads>}. */
public final class DownloadParameters {
  private DownloadParameters() {}

  /**
   * The downloads, in order.
   *
   * @param secrets gives the values that the URLs take from outside the poms
   */
  public static List<DownloadSpec> read(
      @Nullable PlexusConfiguration xml, Supplier<List<String>> secrets) {
    List<DownloadSpec> downloads = new ArrayList<>();
    for (Element item :
        Element.items(
            "downloads", xml, "anchor", "url", "mirrors", "artifact", "sha256", "patches", "cpe")) {
      DownloadSpec download = download(item, secrets.get());
      if (downloads.stream().anyMatch(other -> other.anchor().equals(download.anchor()))) {
        throw LinkstageException.of(
            "%s: another download already has the anchor %s. Give each download its own <anchor>.",
            item.where(), Text.quote(download.anchor()));
      }
      downloads.add(download);
    }
    return List.copyOf(downloads);
  }

  /** Whether another module's {@code <download>} has the anchor of this one, and another file. */
  public static boolean isAnother(Xpp3Dom xml, DownloadSpec download) {
    UnaryOperator<String> text =
        name ->
            xml.getChild(name) == null
                ? ""
                : Objects.toString(xml.getChild(name).getValue(), "").strip();
    String anchor = text.apply("anchor");
    return download.anchor().equals(anchor.isEmpty() ? DownloadSpec.DEFAULT_ANCHOR : anchor)
        && !checksum(text.apply("sha256")).equals(download.sha256())
        && !text.apply("artifact").equals(download.artifact());
  }

  private static String checksum(String written) {
    return written.toLowerCase(Locale.ROOT).replaceFirst("^sha-?256[:=]\\s*", "");
  }

  private static DownloadSpec download(Element item, List<String> secrets) {
    String anchor =
        Objects.requireNonNullElse(item.optionalText("anchor"), DownloadSpec.DEFAULT_ANCHOR);
    if (!DownloadSpec.isAnchorName(anchor)) {
      throw LinkstageException.of(
          "%s: %s is not a name. Use letters, digits and _ . + -, with no $.",
          item.where("anchor"), Text.quote(anchor));
    }
    String url = item.optionalText("url");
    String artifact = item.optionalText("artifact");
    List<String> mirrors = item.strings("mirrors");
    if ((url == null) == (artifact == null)) {
      throw LinkstageException.of(
          "%s has %s. Give it one of the two.",
          item.where(), url == null ? "neither <url> nor <artifact>" : "both <url> and <artifact>");
    }
    if (artifact != null && !DownloadSpec.isArtifact(artifact)) {
      throw LinkstageException.of(
          "%s: %s is not groupId:artifactId:version[:type[:classifier]]. Write it so, with one exact version.",
          item.where("artifact"), Text.quote(artifact));
    }
    if (artifact != null && !mirrors.isEmpty()) {
      throw LinkstageException.of(
          "%s: an <artifact> comes from the project's repositories. Remove <mirrors>, and add a <repository> instead.",
          item.where());
    }
    if (url != null) {
      Urls.check(item.where("url"), url);
    }
    mirrors.forEach(mirror -> Urls.check(item.where("mirrors"), mirror));
    String sha256 = item.optionalText("sha256");
    String cpe = item.optionalText("cpe");
    List<String> urls = Stream.concat(Stream.ofNullable(url), mirrors.stream()).toList();
    return new DownloadSpec(
        anchor,
        urls,
        artifact,
        sha256 == null ? null : checksum(sha256),
        item.strings("patches"),
        cpe == null ? null : Cpe.parse(item.where("cpe"), cpe),
        secrets.stream().filter(String.join("\n", urls)::contains).toList());
  }
}
