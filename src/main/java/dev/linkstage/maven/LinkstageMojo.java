package dev.linkstage.maven;

import dev.linkstage.debug.OpenablePaths;
import dev.linkstage.maven.config.DroppedSettings;
import dev.linkstage.maven.config.Spelling;
import dev.linkstage.support.ArgumentEncoding;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import dev.linkstage.support.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Base class of all goals. Checks parameter spelling, and reports errors without a stack trace. */
public abstract class LinkstageMojo extends AbstractMojo {
  private static final String CHECKED = "linkstage.spelling";
  private static final String SPELLING = ReactorData.ownKey("spelling");

  /** The running build. */
  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  private MavenSession session;

  /** This plugin, with the parameters of all its goals. */
  @Parameter(defaultValue = "${plugin}", readonly = true)
  private @Nullable PluginDescriptor descriptor;

  private UnaryOperator<Log> logFilter = UnaryOperator.identity();

  /** Does the goal's work. A {@link LinkstageException} fails the build with its message. */
  protected abstract void run();

  @Override
  public final void execute() throws MojoFailureException {
    try {
      checkSpelling();
      run();
    } catch (LinkstageException e) {
      throw failure(openable(String.valueOf(e.getMessage()), session.getCurrentProject()), e);
    } catch (UncheckedIOException e) {
      IOException cause = Objects.requireNonNull(e.getCause());
      String file = cause instanceof FileSystemException f ? " on " + f.getFile() : "";
      throw failure("A file operation" + file + " failed: " + LinkstageException.reason(cause), e);
    } catch (InvalidPathException e) {
      throw failure(
          "%s is not a valid path: %s. Correct it or, if it has letters beyond ASCII, run Maven in a UTF-8 locale (LC_ALL=C.UTF-8)."
              .formatted(Text.quote(e.getInput()), e.getReason()),
          e);
    }
  }

  protected final Log log() {
    MavenProject project = session.getCurrentProject();
    return logFilter.apply(
        new MavenLog(getLog(), explains(), message -> openable(message, project)));
  }

  /** Changes what {@link #log} returns from now on. */
  final void filterLog(UnaryOperator<Log> filter) {
    logFilter = filter;
  }

  private String openable(String message, @Nullable MavenProject project) {
    return project == null || project.getBasedir() == null
        ? message
        : OpenablePaths.rewrite(
            message, project.getBasedir().toPath().toAbsolutePath(), workingDirectory(session));
  }

  /**
   * The folder in which the user typed the command. After {@code cd} in mvnsh, it is not the JVM's.
   */
  static Path workingDirectory(MavenSession session) {
    return Path.of(session.getSystemProperties().getProperty("user.dir", "")).toAbsolutePath();
  }

  /** Whether {@code linkstage.explain} is on. */
  boolean explains() {
    return false;
  }

  protected final MavenSession session() {
    return session;
  }

  /** The {@code linkstage.FAMILY.NAME} properties, by NAME. The command line overrides the pom. */
  protected final Map<String, String> properties(String family) {
    return properties(session, session.getCurrentProject(), family);
  }

  static Map<String, String> properties(
      MavenSession session, @Nullable MavenProject project, String family) {
    String prefix = "linkstage." + family + ".";
    Map<String, String> found = new TreeMap<>();
    for (Properties source : propertySources(session, project)) {
      source.forEach(
          (key, value) -> {
            if (key instanceof String name && name.startsWith(prefix)) {
              found.put(name.substring(prefix.length()), value.toString().strip());
            }
          });
    }
    return found;
  }

  private List<Properties> propertySources() {
    return propertySources(session, session.getCurrentProject());
  }

  /** A module's property. The command line overrides the pom. */
  static @Nullable String property(MavenSession session, MavenProject project, String name) {
    String value = null;
    for (Properties source : propertySources(session, project)) {
      value = source.getProperty(name, value);
    }
    return value;
  }

  /** The sources of properties, from lowest to highest precedence. */
  private static List<Properties> propertySources(
      MavenSession session, @Nullable MavenProject project) {
    return List.of(
        project == null ? new Properties() : project.getProperties(),
        session.getSystemProperties(),
        session.getUserProperties());
  }

  /** Attaches the cause only under {@code -X}, because Maven appends the cause's message. */
  private MojoFailureException failure(@Nullable String message, Exception cause) {
    return getLog().isDebugEnabled()
        ? new MojoFailureException(message, cause)
        : new MojoFailureException(message);
  }

  private void checkSpelling() {
    MavenProject project = session.getCurrentProject();
    PluginDescriptor plugin = descriptor;
    if (plugin == null || (project != null && project.getContextValue(CHECKED) != null)) {
      return;
    }
    Spelling spelling =
        ReactorData.get(session, SPELLING, Spelling.class, () -> new Spelling(plugin));
    Set<String> names = new TreeSet<>();
    propertySources().forEach(source -> names.addAll(source.stringPropertyNames()));
    spelling.checkProperties(names, log());
    session
        .getUserProperties()
        .forEach(
            (name, value) -> {
              if (name.toString().startsWith("linkstage.")) {
                ArgumentEncoding.checkDecoded("-D" + name, value.toString());
              }
            });
    if (project != null) {
      Plugin inPom = project.getPlugin(plugin.getPluginLookupKey());
      if (inPom != null) {
        spelling.checkParameters(inPom);
        BuildCacheOptOut.check(session, project, plugin);
        CentralUpload.check(session, project);
        DroppedSettings dropped = new DroppedSettings(plugin, inPom, log());
        dropped.checkConfiguration(project.getPackaging().equals("native"));
        dropped.checkProperties(session.getUserProperties());
        if (project.getOriginalModel() != null) {
          dropped.checkProperties(project.getOriginalModel().getProperties());
        }
      }
      project.setContextValue(CHECKED, true);
    }
  }
}
