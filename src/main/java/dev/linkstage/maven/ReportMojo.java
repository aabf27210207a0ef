package dev.linkstage.maven;

import dev.linkstage.check.CheckLog;
import dev.linkstage.engine.Timeline;
import dev.linkstage.install.Installer;
import dev.linkstage.install.prefix.Receipt;
import dev.linkstage.maven.config.PomFirstConfigurator;
import dev.linkstage.model.Built;
import dev.linkstage.model.Variant;
import dev.linkstage.model.spec.ModuleSpec;
import dev.linkstage.report.ReportPage;
import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Text;
import dev.linkstage.support.ThisPlugin;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.inject.Inject;
import org.apache.maven.doxia.sink.Sink;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.reporting.MavenReport;
import org.apache.maven.reporting.MavenReportException;
import org.jspecify.annotations.Nullable;

/**
 * Writes a page with the module's link graph, the files that it installs in each grade, and a
 * timeline of its last build. Builds the module first if it is stale, but installs nothing. Run it
 * as {@code mvn linkstage:report}, or list the plugin under {@code <reporting>} for {@code mvn
 * site}.
 */
@Mojo(name = "report", configurator = PomFirstConfigurator.HINT, threadSafe = true)
public final class ReportMojo extends StagingMojo implements MavenReport {
  private static final String NAME = "linkstage";
  private static final String TITLE = "Native libraries";

  /** The project context key that holds the path of the generated page. */
  private static final String PAGE = "linkstage.report";

  /** The folder for {@code linkstage.html}. Example: {@code -Dlinkstage.reportDirectory=out}. */
  @Parameter(
      property = "linkstage.reportDirectory",
      defaultValue = "${project.build.directory}/reports")
  private File reportDirectory;

  @Inject private LifecycleExecutor lifecycle;
  @Inject private BuildPluginManager plugins;

  private @Nullable File siteDirectory;

  @Override
  protected void run(ModuleSession module) {
    if (!canGenerateReport()) {
      log().info("No native library to report on");
      return;
    }
    ModuleSpec spec = module.spec();
    Map<Variant, List<String>> installed = new LinkedHashMap<>();
    module.built().forEach(built -> installed.put(built.library().variant(), new ArrayList<>()));
    for (Receipt receipt : new Installer(request(module), log()).stage().receipts()) {
      List<String> paths =
          installed.computeIfAbsent(receipt.library().variant(), other -> new ArrayList<>());
      receipt.files().forEach(file -> paths.add(file.path()));
    }
    Map<Variant, CheckLog> checks = new LinkedHashMap<>();
    for (Built built : module.built()) {
      checks.put(built.library().variant(), CheckLog.read(spec, built.library().variant()));
    }
    Path page = reportDirectory.toPath().resolve(NAME + ".html");
    FileTrees.write(
        page,
        new ReportPage(
                spec.coordinates(),
                module.built(),
                spec.linking().prefer(),
                installed,
                Timeline.read(spec.stateDirectory()),
                checks)
            .document());
    project().setContextValue(PAGE, page.toString());
    log().info("Wrote " + page);
  }

  /**
   * The site plugin runs a report in a separate class loader and without the configuration under
   * {@code <build>}. So this method runs the goal as the command line would, then embeds the
   * generated page.
   */
  @Override
  public void generate(Sink sink, Locale locale) throws MavenReportException {
    Plugin plugin = project().getPlugin(ThisPlugin.KEY);
    String goal =
        ThisPlugin.KEY
            + ":"
            + plugin.getVersion()
            + ":report"
            + installExecution(plugin).map(execution -> "@" + execution.getId()).orElse("");
    try {
      for (MojoExecution report :
          lifecycle.calculateExecutionPlan(session(), goal).getMojoExecutions()) {
        plugins.executeMojo(session(), report);
      }
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      // These calls declare many unrelated checked exceptions, each with a readable message.
      throw new MavenReportException(e.getMessage());
    }
    sink.head();
    sink.title();
    sink.text(TITLE);
    sink.title_();
    sink.head_();
    sink.body();
    if (project().getContextValue(PAGE) instanceof String page) {
      sink.rawText(ReportPage.content(Text.read(Path.of(page))));
    } else {
      sink.text("Linkstage was skipped in this build.");
    }
    sink.body_();
  }

  /** False for aggregators and Java modules that only inherit the plugin. */
  @Override
  public boolean canGenerateReport() {
    Plugin plugin = project().getPlugin(ThisPlugin.KEY);
    return plugin != null
        && (project().getPackaging().equals("native") || installExecution(plugin).isPresent());
  }

  /** In a non-native module, the install execution, which holds the library's configuration. */
  private Optional<PluginExecution> installExecution(Plugin plugin) {
    return plugin.getExecutions().stream()
        .filter(
            execution ->
                !project().getPackaging().equals("native")
                    && execution.getGoals().contains("install"))
        .findFirst();
  }

  @Override
  public String getOutputPath() {
    return NAME;
  }

  @SuppressWarnings("deprecation") // The interface still requires it.
  @Override
  public String getOutputName() {
    return getOutputPath();
  }

  @Override
  public String getCategoryName() {
    return CATEGORY_PROJECT_REPORTS;
  }

  @Override
  public String getName(Locale locale) {
    return TITLE;
  }

  @Override
  public String getDescription(Locale locale) {
    return "The link graph, the installed files of each grade, and a timeline of the last build.";
  }

  @Override
  public void setReportOutputDirectory(File directory) {
    siteDirectory = directory;
  }

  @Override
  public File getReportOutputDirectory() {
    return Objects.requireNonNullElse(siteDirectory, reportDirectory);
  }

  @Override
  public boolean isExternalReport() {
    return false;
  }
}
