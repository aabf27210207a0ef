package dev.linkstage.build.prebuilt;

import dev.linkstage.build.linking.Archives;
import dev.linkstage.build.linking.BinaryFile;
import dev.linkstage.model.Arch;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/** Refuses a prebuilt library that would be installed without complaint, and be of no use. */
final class ForeignBinaries {
  private static final int SNIFFED = 1 << 16;
  private static final int ELF_MACHINE = 18;
  private static final int ARCHIVE_HEADER = 60;
  private static final Map<Integer, String> MACHINES =
      Map.of(3, "i686", 40, "arm", 62, "x86_64", 183, "aarch64");

  private ForeignBinaries() {}

  static void check(Path file, Arch arch) {
    String cpu =
        BinaryFile.read(
            file,
            in -> {
              Archives.refuseThin("<prebuilt>", file, in.text(0, 8));
              String header = in.text(firstObject(in), ELF_MACHINE + 2);
              return header.startsWith("\177ELF") && header.length() == ELF_MACHINE + 2
                  ? MACHINES.getOrDefault(
                      header.charAt(ELF_MACHINE) + (header.charAt(ELF_MACHINE + 1) << 8), "")
                  : "";
            });
    if (!cpu.isEmpty() && !cpu.equals(arch.cpu())) {
      throw new LinkstageException(
          "<prebuilt>: "
              + file
              + " is for "
              + cpu
              + ", but the workspace is taken as "
              + arch
              + ". Give the <workspace> the right <arch>.");
    }
  }

  /** Whether a file is a linker script, which is no library itself. */
  static boolean isScript(Path file) {
    return BinaryFile.read(
        file,
        in ->
            in.size() < SNIFFED
                && Pattern.compile("(?m)^\\s*(INPUT|GROUP)\\s*\\(")
                    .matcher(in.text(0, SNIFFED))
                    .find());
  }

  /** Where the first member after an archive's tables starts; 0 in any other file. */
  private static long firstObject(BinaryFile in) throws IOException {
    if (!in.text(0, 8).equals("!<arch>\n")) {
      return 0;
    }
    long at = 8;
    while (at + ARCHIVE_HEADER <= in.size()) {
      String header = in.text(at, ARCHIVE_HEADER);
      if (!header.matches("(?s)/(/|SYM64/)? .*")) {
        return at + ARCHIVE_HEADER;
      }
      long size = Long.parseUnsignedLong(header.substring(48, 58).strip());
      at += ARCHIVE_HEADER + size + size % 2;
    }
    return 0;
  }
}
