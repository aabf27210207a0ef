package dev.linkstage.external.installed;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.linkstage.layout.Layout;
import dev.linkstage.layout.PackageText;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Coordinates;
import dev.linkstage.model.Grade;
import dev.linkstage.model.Library;
import dev.linkstage.model.LibraryFile;
import dev.linkstage.model.Role;
import dev.linkstage.model.Variant;
import dev.linkstage.support.Latin1;
import dev.linkstage.testing.Errors;
import dev.linkstage.testing.Fuzz;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.Test;

/** Reading and relocating the pkg-config and CMake files that projects install. */
public class PackageFilesTest {
  private static final String PC =
      """
      prefix=/proc/linkstage
      libdir=${prefix}/lib64 # a comment
      includedir=${pcfiledir}/../../include
      Name: geo
      Requires: vec >= 1.2, zlib
      Requires.private: base=2
      Libs: -L${libdir} -Wl,-rpath,${libdir} -lgeo \\
        -fopenmp
      Libs.private: -lm -pthread /usr/lib/libdl.a
      Cflags: -I${includedir}/geo -DGEO_SHARED
      """;

  private static final String TARGETS =
      """
      set_target_properties(geo::geo PROPERTIES
        INTERFACE_COMPILE_DEFINITIONS "GEO;\\$<\\$<CONFIG:Debug>:A;B>;LAST"
        INTERFACE_COMPILE_FEATURES "cxx_std_20"
        INTERFACE_INCLUDE_DIRECTORIES "${_IMPORT_PREFIX}/include/geo"
        INTERFACE_LINK_LIBRARIES "geo::vec;\\$<LINK_ONLY:Threads::Threads>;/usr/lib/x86_64-linux-gnu/libm.so;dl"
      )
      set_target_properties(geo::geo PROPERTIES
        IMPORTED_LOCATION_DEBUG "${_IMPORT_PREFIX}/lib/libgeo.so.1.2.3"
      )
      list(APPEND _cmake_import_check_files_for_geo::geo "${_IMPORT_PREFIX}/lib/libgeo.so.1.2.3" )
      include("/proc/linkstage/lib/cmake/geo/more.cmake")
      """;

  @Test
  public void aPcFileGetsTheDebugSuffixOfItsLibrary() {
    assertEquals(
        "prefix=${pcfiledir}/../..\n\nLibs: -lpng16d -lm -lz\n",
        new PcFile("lib/pkgconfig/png.pc", "Libs: -lpng16 -lm -lz\n")
            .naming(List.of("png", "png16d", "md"))
            .relocatable());
  }

  @Test
  public void aPcFileGetsWhatAStaticLinkLacks() {
    PcFile file =
        new PcFile("lib/pkgconfig/geo.pc", "Libs: -lgeo -lother\nLibs.private: -ldl\n")
            .completed(name -> name.equals("geo") ? Stream.of("dl", "m") : Stream.empty());
    assertEquals(
        "prefix=${pcfiledir}/../..\n\nLibs: -lgeo -lother\nLibs.private: -ldl -lm\n",
        file.relocatable());
  }

  @Test
  public void aPcFileLosesItsPrefix() {
    PcFile file = new PcFile("lib/pkgconfig/geo.pc", PC);
    assertTrue(
        file.relocatable(),
        file.relocatable()
            .matches(
                "(?s)prefix=\\$\\{pcfiledir}/\\.\\./\\.\\.\n.*Libs: -L\\$\\{prefix}/lib -lgeo .*"));
    assertFalse(file.relocatable().contains("/proc"));
  }

  /** The second byte of this letter in UTF-8 is a line break in Latin-1. */
  @Test
  public void aPcLineKeepsEveryByte() {
    String flags = Latin1.encode("Cflags: -DUNIT=\u00c5\n");
    String comment = Latin1.encode("Libs: -lgeo # \u00c5 -lother\n");
    assertEquals(
        "prefix=${pcfiledir}/../..\n\n" + flags + "Libs: -lgeo\n",
        new PcFile("lib/pkgconfig/geo.pc", flags + comment).relocatable());
  }

  @Test
  public void variablesThatMultiplyAreRefused() {
    Errors.assertError(
        () -> new PcFile("lib/pkgconfig/a.pc", "a=xxxx\n" + "a=${a}${a}${a}${a}\n".repeat(20)),
        "a.pc",
        "limit of 1 MiB");
  }

  @Test
  public void aCmakeFileFollowsEachLayoutAndComesBack() {
    String name = "lib/cmake/geo/geo.cmake";
    String text = Relocation.cmake(TARGETS, name, Map.of("libgeo.so.1.2.3", "libgeo.so.1"));
    assertTrue(
        text,
        text.contains(";-lm;")
            && text.contains("/lib/libgeo.so.1\"")
            && text.contains("${CMAKE_CURRENT_LIST_DIR}/../../../lib/cmake/geo/more.cmake")
            && !text.contains("check_files"));
    Library library =
        Library.empty(
            new Coordinates("g", "geo", "1"),
            "geo",
            new Variant(Grade.RELEASE, Arch.parse("", "x86_64-linux-gnu")));
    LibraryFile file = new LibraryFile(Role.CMAKE, name, Path.of(name));
    Layout gnu = Layout.named("", "gnu", "S");
    assertEquals(text, PackageText.adapt(text, file, library, gnu));
    for (Layout layout : Layout.all("S")) {
      String adapted = PackageText.adapt(text, file, library, layout);
      String written =
          adapted.replaceFirst("(?s).*LOCATION_DEBUG \"\\$\\{_IMPORT_PREFIX}/(.*?)\".*", "$1");
      assertEquals(
          Path.of(layout.directory(Role.SHARED, "geo", library.variant()), "libgeo.so.1"),
          Path.of(layout.directory(Role.CMAKE, "geo", library.variant()), written).normalize());
      assertEquals(text, PackageText.adapt(adapted, file, library, gnu));
    }
  }

  @Test
  public void damagedFilesGiveAResultOrOurOwnError() {
    Fuzz.text(
        List.of(PC),
        text -> {
          PcFile file = new PcFile("share/pkgconfig/geo.pc", text);
          assertTrue(file.relocatable().startsWith("prefix="));
        });
    Fuzz.text(List.of(TARGETS), text -> Relocation.cmake(text, "cmake/a.cmake", Map.of()));
    Fuzz.text(
        List.of(
            "-DA=1 -D B -isystem /proc/linkstage/../include -std=gnu++2a -include a.h -l:libz.a -framework Cocoa /a/libz.so.1"),
        text -> {
          Declaration declaration = Declaration.empty(Declaration.Source.CMAKE, "geo");
          declaration.addCompileWords(List.of(text.split(" ", -1)));
          declaration.addLinkWords(List.of(text.split(" ", -1)), true);
          assertEquals(declaration.libraries(), declaration.exposed());
        });
    Fuzz.text(
        List.of("dependency_libs=' -L/a /a/libz.la -lm'"),
        text -> Declaration.ofLibtool("libgeo.la", text));
  }
}
