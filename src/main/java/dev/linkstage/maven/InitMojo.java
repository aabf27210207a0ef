package dev.linkstage.maven;

import dev.linkstage.download.DownloadPreview;
import dev.linkstage.download.Urls;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.maven.config.Values;
import dev.linkstage.maven.repository.MavenTransport;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.scaffold.NewDependency;
import dev.linkstage.scaffold.NewProject;
import dev.linkstage.scaffold.PomEditor;
import dev.linkstage.scaffold.ProjectFiles;
import dev.linkstage.scaffold.ProjectKind;
import dev.linkstage.scaffold.ProjectTool;
import dev.linkstage.state.Inputs;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Nearest;
import dev.linkstage.support.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.inject.Inject;
import javax.inject.Provider;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.eclipse.aether.RepositorySystem;
import org.jspecify.annotations.Nullable;

/**
 * Writes a small project into the current folder, with a test, and the files for git, CI and
 * editors. It never replaces a file.
 */
@Mojo(
    name = "init",
    requiresProject = false,
    aggregator = true,
    configurator = PomFirstConfigurator.HINT,
    threadSafe = true)
public final class InitMojo extends LinkstageMojo {
  private static final Pattern ID = Pattern.compile("\\w[\\w-]{0,99}(\\.[\\w-]{1,100}){0,20}");
  private static final Pattern VERSION = Pattern.compile("\\w[\\w.+~-]{0,99}");
  private static final Pattern RELEASE_FILE =
      Pattern.compile(
          "(?:.*?[-_])??v?(\\d{1,9}(?:\\.\\d{1,9}[a-z]?){1,9}(?:-?(?:rc|alpha|beta)\\d{0,9})?)[-_.].*");

  /** This goal's execution. */
  @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
  private MojoExecution execution;

  @Inject private Provider<RepositorySystem> repositorySystem;

  /**
   * The kind of project: {@code library}, {@code program}, {@code jni}, {@code bindings}, or {@code
   * recipe} for someone else's library. Example: {@code -Dlinkstage.template=program}.
   */
  @Parameter(property = "linkstage.template", defaultValue = "library")
  private String template;

  /** The new project's groupId. Example: {@code -DgroupId=com.acme}. */
  @Parameter(property = "groupId", defaultValue = "org.example")
  private String groupId;

  /** Its artifactId; by default the folder's name. Example: {@code -DartifactId=geo}. */
  @Parameter(property = "artifactId")
  private String artifactId;

  /**
   * Its version; by default the one in the name of a recipe's file, or else {@code 1.0-SNAPSHOT}.
   * Example: {@code -Dversion=0.1}.
   */
  @Parameter(property = "version")
  private String version;

  /**
   * For a recipe, the archive of a release. Example: {@code
   * -Dlinkstage.url=https://example.org/geo-1.3.tar.gz}.
   */
  @Parameter(property = "linkstage.url")
  private String url;

  /**
   * For a recipe, the folder in the archive that has the build tool's file; by default the one
   * nearest to the top. Example: {@code -Dlinkstage.folder=build/cmake}.
   */
  @Parameter(property = "linkstage.folder")
  private String folder;

  /**
   * The project's first dependencies, as for the goal {@code add}. Example: {@code
   * -Dlinkstage.library=libcurl,sqlite}.
   */
  @Parameter(property = "linkstage.library")
  private String library;

  @Override
  protected void run() {
    ProjectKind kind =
        Nearest.choose(
            "template",
            "template",
            Objects.requireNonNullElse(Values.text(template), "library"),
            ProjectKind.class);
    String source = source(kind);
    Path here = Path.of(session().getExecutionRootDirectory()).toAbsolutePath().normalize();
    NewProject project = new NewProject(here, log());
    project.requireRoom(List.of("pom.xml"));
    Coordinates coordinates =
        new Coordinates(
            checked("groupId", Objects.toString(Values.text(groupId), "org.example"), ID),
            checked(
                "artifactId",
                Objects.toString(Values.text(artifactId), FileTrees.name(here).replace(' ', '-')),
                ID),
            checked("version", Objects.toString(Values.text(version), version(source)), VERSION));
    ProjectFiles files =
        new ProjectFiles(
            kind, coordinates, execution.getVersion(), Arch.ofThisMachine(Inputs.MACHINE));
    MavenTransport transport =
        new MavenTransport(
            session(), session().getCurrentProject(), () -> repositorySystem.get(), log());
    List<NewDependency> libraries =
        new AskedLibraries(
                session(), session().getCurrentProject(), transport, execution.getVersion(), log())
            .missing(library, null);
    if (source != null) {
      DownloadPreview download =
          DownloadPreview.of(source, here, CacheUpkeep.cache(session()), transport, log());
      ProjectTool tool = ProjectTool.find(download.files(), Values.text(folder));
      files.download(source, download.sha256(), tool);
      log()
          .info(
              "The recipe runs %s in %s. Compare the SHA-256 with the publisher's: %s"
                  .formatted(tool.name(), tool.directory(), download.sha256()));
    }
    int written = project.write(files);
    if (!libraries.isEmpty()) {
      PomEditor.add(here.resolve("pom.xml"), libraries);
    }
    log()
        .info(
            "Wrote %s for %s into %s. Build it with 'mvn install'."
                .formatted(Text.count(written, "file"), coordinates, here));
  }

  private @Nullable String source(ProjectKind kind) {
    String source = Values.text(url);
    if (kind != ProjectKind.RECIPE && (source != null || Values.text(folder) != null)) {
      throw LinkstageException.of(
          "url and folder are for a recipe, and the template is %s. Add -Dlinkstage.template=recipe.",
          kind);
    }
    if (kind == ProjectKind.RECIPE && source == null) {
      throw new LinkstageException(
          "url: the template recipe needs the archive of a release, as in -Dlinkstage.url=https://example.org/geo-1.3.tar.gz.");
    }
    if (source != null) {
      Urls.check("url", source);
    }
    return source;
  }

  private static String version(@Nullable String source) {
    Matcher release = RELEASE_FILE.matcher(source == null ? "" : Urls.fileName(source));
    return release.matches() ? release.group(1) : "1.0-SNAPSHOT";
  }

  private static String checked(String name, String value, Pattern form) {
    if (!form.matcher(value).matches()) {
      throw LinkstageException.of(
          "%s: %s is not valid in a pom. Give one of ASCII letters, digits and _ . - with -D%1$s=...",
          name, Text.quote(value));
    }
    return value;
  }
}
