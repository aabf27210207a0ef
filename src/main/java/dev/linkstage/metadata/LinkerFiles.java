package dev.linkstage.metadata;

import dev.linkstage.metadata.LinkLine.Item;
import dev.linkstage.model.Arch;
import dev.linkstage.model.Os;
import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Observed;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The little that a search must know of a file's content. */
final class LinkerFiles {
  /** The longest linker script that is read. */
  private static final int HEAD = 64 << 10;

  private static final Map<String, Integer> ELF_MACHINES =
      Map.of(
          "x86_64",
          62,
          "i686",
          3,
          "aarch64",
          183,
          "arm",
          40,
          "riscv64",
          243,
          "powerpc64le",
          21,
          "s390x",
          22,
          "loongarch64",
          258);
  private static final Pattern TOKEN =
      Pattern.compile("(?s)/\\*.*?(?:\\*/|$)|\"[^\"]*\"|[()]|[^\\s(),\"]+");

  private LinkerFiles() {}

  /** Whether a linker would pass this file over, as ELF code for another processor. */
  static boolean isForAnother(Path file, Arch arch) {
    Integer machine = ELF_MACHINES.get(arch.cpu());
    if (arch.os() != Os.LINUX || machine == null) {
      return false;
    }
    try (InputStream in = Observed.open(file)) {
      byte[] head = in.readNBytes(8);
      if (latin(head).equals("!<arch>\n")) {
        skipToFirstMember(in);
        head = in.readNBytes(8);
      }
      ByteBuffer rest = ByteBuffer.wrap(in.readNBytes(12));
      return latin(head).startsWith("\177ELF")
          && rest.limit() == 12
          && rest.order(head[5] == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).getShort(10)
              != machine;
    } catch (IOException | NumberFormatException e) {
      // What is wrong with the file is for the linker to say.
      return false;
    }
  }

  /** The inputs that a linker script names with INPUT and GROUP; none for any other file. */
  static List<Item> scriptInputs(Path file, boolean staticOnly) {
    try (InputStream in = Observed.open(file)) {
      String text = new String(in.readNBytes(HEAD), StandardCharsets.UTF_8);
      return text.indexOf(0) >= 0 || text.startsWith("!<")
          ? List.of()
          : scriptInputs(text, staticOnly);
    } catch (IOException e) {
      throw LinkstageException.io("read", file, e);
    }
  }

  static List<Item> scriptInputs(String script, boolean staticOnly) {
    List<Item> items = new ArrayList<>();
    String command = "";
    int depth = 0;
    for (Matcher tokens = TOKEN.matcher(script); tokens.find(); ) {
      String token = tokens.group();
      if (token.startsWith("/*") || token.equals("AS_NEEDED")) {
        continue;
      }
      if (token.equals("(") || token.equals(")")) {
        depth += token.equals("(") ? 1 : -1;
      } else if (depth == 0) {
        command = token;
      } else if (command.equals("INPUT") || command.equals("GROUP")) {
        items.add(
            token.startsWith("-l")
                ? new Item.Searched(token.substring(2), staticOnly)
                : new Item.SearchedFile(token.replace("\"", "")));
      }
    }
    return items;
  }

  /** Passes the symbol table and the table of long names, which are called "/" and "//". */
  private static void skipToFirstMember(InputStream in) throws IOException {
    String header = latin(in.readNBytes(60));
    while (header.length() == 60 && header.matches("(?s)(/ |// |/SYM64/).*")) {
      long size = Long.parseLong(header.substring(48, 58).strip());
      in.skipNBytes(size + size % 2);
      header = latin(in.readNBytes(60));
    }
  }

  private static String latin(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
