package dev.linkstage.external.tool;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.support.FileTrees;
import dev.linkstage.testing.Sandbox;
import java.nio.file.Path;
import org.junit.Rule;
import org.junit.Test;

public class LibtoolTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  private boolean compilesOnce(String name, String text) {
    Path project = sandbox.path("project");
    FileTrees.delete(project);
    FileTrees.write(project.resolve(name), text);
    return Libtool.canCompileOnce(project);
  }

  @Test
  public void codeThatNamesTheMacroIsCompiledTwice() {
    assertFalse(compilesOnce("src/a.c", "#ifdef PIC\n#endif\n"));
    assertFalse(compilesOnce("config.h.in", "#if A && \\\n  !defined(PIC)\n#endif\n"));
    assertFalse(compilesOnce("mpn/add.asm", "ifdef(`PIC', `call x')\n"));
    assertFalse(compilesOnce("parse.y", "%{\n#if PIC\n#endif\n%}\n"));
  }

  @Test
  public void otherMentionsDoNotCount() {
    assertTrue(compilesOnce("a.c", "#ifdef __PIC__\nint PICTURE;\n#endif\n"));
    assertTrue(compilesOnce("ltmain.sh", "# Only build a PIC object\n"));
    assertTrue(compilesOnce("Makefile.in", "# PIC\nOBJECTS = a.o\n"));
  }

  @Test
  public void aMakefileThatUsesTheSecondObjectGetsIt() {
    assertFalse(compilesOnce("t/Makefile.am", "check_LDADD = ../src/libgeo_la-area.o\n"));
    assertFalse(compilesOnce("t/Makefile.am", "check_LDADD = area.$(OBJEXT) \\\n  -lm\n"));
    assertTrue(compilesOnce("Makefile.am", "show.o area.o: config.h\nCLEANFILES = a.out\n"));
  }
}
