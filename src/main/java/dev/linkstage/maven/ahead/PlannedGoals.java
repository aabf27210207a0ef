package dev.linkstage.maven.ahead;

import dev.linkstage.maven.repository.Siblings;
import dev.linkstage.support.ThisPlugin;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** The goals that Maven will run in a module, and what they allow to be built early. */
record PlannedGoals(MavenProject project, List<MojoExecution> goals) {

  /** The goals of Maven's own plugins that change no module's native sources or settings. */
  private static final Set<String> HARMLESS =
      Set.of(
          "maven-compiler-plugin:compile",
          "maven-compiler-plugin:testCompile",
          "maven-surefire-plugin:test",
          "maven-jar-plugin:jar",
          "maven-jar-plugin:test-jar",
          "maven-source-plugin:jar",
          "maven-source-plugin:jar-no-fork",
          "maven-javadoc-plugin:jar",
          "maven-site-plugin:attach-descriptor",
          "maven-gpg-plugin:sign",
          "maven-install-plugin:install",
          "maven-deploy-plugin:deploy",
          "maven-resources-plugin:resources",
          "maven-resources-plugin:testResources");

  /** Linkstage's goals that write only into build folders and prefixes. */
  private static final Set<String> OWN =
      Set.of(
          "compile",
          "test-compile",
          "test",
          "package",
          "link-plan",
          "stage",
          "module-metadata",
          "install",
          "verify",
          "dist",
          "sbom",
          "abi-check",
          "bindings",
          "jni",
          "jni-loader",
          "jni-jars");

  /** Whether a later module may be built before these goals have run. */
  boolean leaveOthersAlone() {
    return goals.stream()
        .allMatch(
            goal ->
                isOwn(goal)
                    ? OWN.contains(goal.getGoal())
                    : EarlyClean.isPlain(project, goal) || HARMLESS.contains(ofMaven(goal)));
  }

  /** The execution of {@code compile}, if nothing but a plain {@code clean} comes before it. */
  Optional<String> firstCompile() {
    List<String> compiles =
        goals.stream()
            .filter(PlannedGoals::isCompile)
            .map(MojoExecution::getExecutionId)
            .distinct()
            .toList();
    List<MojoExecution> before = goals.stream().takeWhile(goal -> !isCompile(goal)).toList();
    return compiles.size() == 1
            && Siblings.isNative(project)
            && (before.isEmpty() || (before.size() == 1 && cleansFirst()))
        ? Optional.of(compiles.get(0))
        : Optional.empty();
  }

  /** The execution of {@code test-compile}, if it directly follows {@code compile}. */
  Optional<String> testCompile() {
    return goals.stream()
        .dropWhile(goal -> !isCompile(goal))
        .skip(1)
        .findFirst()
        .filter(goal -> isOwn(goal) && goal.getGoal().equals("test-compile"))
        .map(MojoExecution::getExecutionId);
  }

  boolean cleansFirst() {
    return !goals.isEmpty() && EarlyClean.isPlain(project, goals.get(0));
  }

  /** The plugin and goal; empty if the plugin is not one of Maven's own. */
  static String ofMaven(MojoExecution goal) {
    return goal.getGroupId().equals("org.apache.maven.plugins")
        ? goal.getArtifactId() + ":" + goal.getGoal()
        : "";
  }

  private static boolean isCompile(MojoExecution goal) {
    return isOwn(goal) && goal.getGoal().equals("compile");
  }

  private static boolean isOwn(MojoExecution goal) {
    return ThisPlugin.KEY.equals(goal.getGroupId() + ":" + goal.getArtifactId());
  }
}
