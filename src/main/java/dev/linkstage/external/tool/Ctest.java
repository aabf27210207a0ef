package dev.linkstage.external.tool;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Json;
import dev.linkstage.support.Subprocess;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Runs a CMake project's tests in one run of ctest, which keeps their order, fixtures and locks.
 * Its exit code decides, and its JUnit file names the tests.
 */
record Ctest(Path program, Path build, ToolSteps steps) {
  private static final Duration LISTING = Duration.ofMinutes(5);
  private static final Pattern LISTED =
      Pattern.compile("(?m)^ *Test +#(\\d{1,9}): (.*?)(?: \\(Disabled\\))?\\r?$");

  /** The tests' names, by the numbers that choose them, which only the plain list has. */
  private Map<Integer, String> list() {
    Map<Integer, String> names = new TreeMap<>();
    if (hasTests()) {
      LISTED
          .matcher(
              steps
                  .attempt("list-tests", build, Map.of(), List.of(command(), "-N"), LISTING)
                  .output())
          .results()
          .forEach(test -> names.put(Integer.valueOf(test.group(1)), test.group(2)));
    }
    return names;
  }

  /** The tests to run. Where the pom names its targets, those are the ones that have a program. */
  Map<Integer, String> runnable() {
    return built(list());
  }

  private Map<Integer, String> built(Map<Integer, String> all) {
    Map<Integer, String> names = new TreeMap<>(all);
    if (!all.isEmpty() && !steps.setup().control().targets().isEmpty()) {
      steps.run("list-tests", build, Map.of(), List.of(command(), "--show-only=json-v1"));
      Json.read(steps.setup().work().log("list-tests")).objects("tests").stream()
          .filter(test -> !test.has("command"))
          .forEach(test -> names.values().remove(test.string("name")));
    }
    return names;
  }

  List<ProjectTest> run(@Nullable Predicate<String> chosen, Duration limit) {
    Map<Integer, String> names = list();
    Map<Integer, String> wanted = built(names);
    wanted.values().removeIf(name -> chosen != null && !chosen.test(name));
    if (!hasTests() || (wanted.isEmpty() && !names.isEmpty())) {
      return List.of();
    }
    List<String> only =
        wanted.size() == names.size()
            ? List.of()
            : List.of(
                "-I",
                wanted.keySet().stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(",", "0,0,0,", "")));
    Path report = build.resolve("linkstage-junit.xml");
    FileTrees.delete(report);
    Subprocess.Result result =
        steps.attemptParallel(
            "test",
            build,
            Map.of(),
            jobs ->
                List.of(
                    command(),
                    "-j",
                    jobs,
                    "--timeout",
                    limit.toSeconds(),
                    "--output-on-failure",
                    "--output-junit",
                    report,
                    only),
            limit.multipliedBy(names.size() + 1));
    List<ProjectTest> tests = new ArrayList<>();
    try (InputStream in = Files.newInputStream(report)) {
      tests.addAll(parse(in));
    } catch (IOException e) {
      // ctest was stopped, or is older than 3.21. The exit code is then all that is known.
    }
    return result.succeeded() && names.isEmpty() && tests.isEmpty()
        ? List.of()
        : ProjectTest.withVerdict("ctest", result, steps.setup().work().log("test"), tests);
  }

  /** Whether an empty {@link #list} means that there are no tests. */
  boolean canList() {
    return !hasTests()
        || steps
            .attempt("list-tests", build, Map.of(), List.of(command(), "-N"), LISTING)
            .succeeded();
  }

  private boolean hasTests() {
    return Files.exists(build.resolve("CTestTestfile.cmake"));
  }

  private List<Object> command() {
    return List.of(program, "-C", CmakeToolchainFile.configuration(steps.setup()));
  }

  /** The tests of a JUnit file, up to any damage. */
  static List<ProjectTest> parse(InputStream report) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    List<ProjectTest> tests = new ArrayList<>();
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(report);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals("testcase")) {
          tests.add(parseCase(xml));
        }
      }
    } catch (XMLStreamException e) {
      // The report only adds detail to the exit code.
    }
    return tests;
  }

  private static ProjectTest parseCase(XMLStreamReader xml) throws XMLStreamException {
    String name = attribute(xml, "name");
    String state = attribute(xml, "status");
    String time = attribute(xml, "time");
    String message = state.equals("disabled") ? "Disabled" : "Failed";
    String output = "";
    while (xml.next() != XMLStreamReader.END_ELEMENT || !xml.getLocalName().equals("testcase")) {
      if (xml.isStartElement() && xml.getLocalName().equals("system-out")) {
        output = xml.getElementText();
      } else if (xml.isStartElement() && !attribute(xml, "message").isEmpty()) {
        message = attribute(xml, "message");
      }
    }
    // The file also calls a test skipped if it could not be started, which ctest counts as failed.
    ProjectTest.Status status =
        state.equals("run")
            ? ProjectTest.Status.PASSED
            : state.equals("disabled") || message.startsWith("SKIP_")
                ? ProjectTest.Status.SKIPPED
                : ProjectTest.Status.FAILED;
    return ProjectTest.of(
        name,
        status,
        "ctest: " + message,
        status == ProjectTest.Status.FAILED ? output.strip() : "",
        time.matches("\\d{1,9}(\\.\\d+)?") ? Double.parseDouble(time) : 0);
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return Objects.toString(xml.getAttributeValue(null, name), "");
  }
}
