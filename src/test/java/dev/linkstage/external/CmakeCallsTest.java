package dev.linkstage.external;

import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.linkstage.external.tool.CmakeTrace.Call;
import dev.linkstage.external.tool.WorkFolder;
import dev.linkstage.state.FileStamp;
import dev.linkstage.state.Inputs;
import dev.linkstage.state.RecordingInputs;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.testing.Sandbox;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

public class CmakeCallsTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  /** Each call is its name and its arguments, with blanks between them. */
  private void visit(String script) {
    WorkFolder work = WorkFolder.at(sandbox.path("work"));
    MachineFiles machine =
        new MachineFiles(work, FileStamp.now(), new RecordingInputs(Inputs.MACHINE));
    CmakeCalls calls = new CmakeCalls(work, work.source(), List.of("asked"), machine, false);
    for (String line : script.split("; ", -1)) {
      List<String> words = List.of(line.split(" ", -1));
      calls.visit(
          new Call(
              words.get(0),
              words.subList(1, words.size()),
              work.source().resolve("CMakeLists.txt"),
              7,
              true));
    }
    calls.finish();
  }

  @Test
  public void aProjectIsRefusedOnlyForWhatMayReadUnknownFiles() {
    """
    execute_process COMMAND sleep 4
    add_custom_command OUTPUT b COMMAND /usr/bin/cmake -E copy a b
    add_custom_target docs COMMAND doxygen
    add_custom_target all_of ALL DEPENDS a b
    set CMAKE_C_COMPILER_LAUNCHER /usr/bin/ccache
    set CMAKE_AUTOMOC OFF
    file READ ../source/VERSION version
    """
        .lines()
        .forEach(this::visit);

    for (String script :
        """
        execute_process COMMAND sleep 1 COMMAND git describe
        execute_process COMMAND /usr/bin/cmake -E env sh x
        add_custom_command OUTPUT b COMMAND /usr/bin/cmake -P gen.cmake
        add_custom_command OUTPUT b COMMAND echo && sh gen.sh
        add_custom_command OUTPUT b COMMAND echo $(shell)
        add_custom_target gen ALL python gen.py
        add_custom_target gen python gen.py; add_dependencies lib gen
        add_custom_target gen COMMAND sh x; add_custom_target top ALL DEPENDS gen
        add_custom_target asked COMMAND sh x
        try_run ran built . probe.c
        install CODE anything
        set_property GLOBAL PROPERTY RULE_LAUNCH_COMPILE wrap
        set_target_properties lib PROPERTIES AUTOMOC ON
        enable_language ASM_NASM
        string TIMESTAMP now
        file GLOB all ../../../*
        """
            .lines()
            .toList()) {
      String message =
          assertThrows(script, LinkstageException.class, () -> visit(script)).getMessage();
      assertTrue(message, message.startsWith("CMakeLists.txt:7 "));
    }
  }
}
