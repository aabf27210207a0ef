package dev.linkstage.external.tool;

import java.util.List;
import java.util.stream.Stream;

/** A Makefile with no step that configures. */
final class MakeTool extends MakeBased {

  MakeTool(Setup setup, ToolSteps steps) {
    super(setup, steps);
  }

  @Override
  public void configure(String build) {
    scripts.write(true);
    scripts.writeAliases();
  }

  @Override
  List<String> arguments() {
    return Stream.of(
            scripts.assignments(),
            List.of("PREFIX=" + setup.control().prefix(), "prefix=" + setup.control().prefix()),
            setup.args())
        .flatMap(List::stream)
        .toList();
  }
}
