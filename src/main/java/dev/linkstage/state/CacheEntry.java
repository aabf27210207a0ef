package dev.linkstage.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linkstage.support.Checksum;
import dev.linkstage.support.FileTrees;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * One stored result, open for reading: a zip file with a description and then the result's files.
 * The files have numbers for names, so an entry cannot choose where they go, and it has no links.
 */
public final class CacheEntry implements AutoCloseable {
  /** The name of the first member. Raise the number when the layout changes. */
  private static final String FORMAT = "linkstage-result-1";

  private static final int MAX_DESCRIPTION = 64 << 20;
  private static final int MAX_FILES = 200_000;
  private static final int BUFFER = 1 << 16;

  /** As for a download, an entry may unpack to this many times its size, or to the fixed size. */
  private static final int MAX_RATIO = 200;

  private static final long ALWAYS_ALLOWED = 256L << 20;
  private static final long MAX_BYTES = 16L << 30;

  /** An entry that is truncated, altered, or of another format. */
  public static final class Damaged extends IOException {
    private static final long serialVersionUID = 1L;

    public Damaged(String message) {
      super(message);
    }
  }

  private record Member(String checksum, boolean executable) {}

  private record Manifest(String key, List<Member> members, String description) {}

  private final ZipInputStream in;
  private final Manifest manifest;
  private final boolean isRemote;
  private long bytesLeft;

  private CacheEntry(ZipInputStream in, Manifest manifest, long size, boolean isRemote) {
    this.isRemote = isRemote;
    this.in = in;
    this.manifest = manifest;
    bytesLeft = Math.min(MAX_BYTES, Math.max(ALWAYS_ALLOWED, MAX_RATIO * size));
  }

  static void write(Path file, String key, String description, List<Path> files, int level)
      throws IOException {
    List<Member> members = new ArrayList<>();
    for (Path member : files) {
      members.add(
          new Member(
              Checksum.of(member), FileTrees.hasModes(member) && Files.isExecutable(member)));
    }

    String text = RecordCodec.write(new Manifest(key, members, description));
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file), BUFFER))) {
      out.setLevel(level);
      out.putNextEntry(member(FORMAT));
      out.write((Checksum.hex(text) + "\n" + text).getBytes(UTF_8));
      for (int i = 0; i < files.size(); i++) {
        out.putNextEntry(member(Integer.toString(i)));
        Files.copy(files.get(i), out);
      }
    }
  }

  private static ZipEntry member(String name) {
    ZipEntry entry = new ZipEntry(name);
    // Unlike the default, this loads no time zone.
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    return entry;
  }

  static CacheEntry open(Path file, String key, boolean isRemote) throws IOException {
    long size = Files.size(file);
    ZipInputStream in =
        new ZipInputStream(new BufferedInputStream(Files.newInputStream(file), BUFFER));
    try {
      return new CacheEntry(in, manifest(in, key), size, isRemote);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e instanceof Damaged damaged ? damaged : new Damaged("it cannot be read");
    }
  }

  private static Manifest manifest(ZipInputStream in, String key) throws IOException {
    ZipEntry first = in.getNextEntry();
    if (first == null || !first.getName().equals(FORMAT)) {
      throw new Damaged("it does not have the format " + FORMAT);
    }
    String whole = new String(in.readNBytes(MAX_DESCRIPTION), UTF_8);
    String text = whole.substring(whole.indexOf('\n') + 1);
    if (!whole.startsWith(Checksum.hex(text) + "\n")
        || !(RecordCodec.read(text) instanceof Manifest manifest)
        || manifest.members().size() > MAX_FILES) {
      throw new Damaged("its description is damaged");
    }
    if (!manifest.key().equals(key)) {
      throw new Damaged("it is the result of other work");
    }
    return manifest;
  }

  /** Whether the entry came from the team's store, and so perhaps from another machine. */
  public boolean isRemote() {
    return isRemote;
  }

  /** What the writer stored beside the files. */
  public String description() {
    return manifest.description();
  }

  /**
   * Writes the files, in order, to paths that do not exist yet, and checks each. Deletes them again
   * if it fails.
   */
  public void extract(List<Path> targets) throws IOException {
    if (targets.size() != manifest.members().size()) {
      throw new Damaged("it has other files than it describes");
    }
    List<Path> written = new ArrayList<>();
    try {
      byte[] buffer = new byte[BUFFER];
      for (Member member : manifest.members()) {
        Path target = targets.get(written.size());
        FileTrees.createFolder(FileTrees.parent(target));
        try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
          written.add(target);
          InputStream content = next();
          for (int n = read(content, buffer); n >= 0; n = read(content, buffer)) {
            out.write(buffer, 0, n);
          }
        }
        if (!Checksum.of(target).equals(member.checksum())) {
          throw new Damaged("a file in it has a wrong checksum");
        }
        if (member.executable() && FileTrees.hasModes(target)) {
          int mode = (int) Files.getAttribute(target, "unix:mode") & 0777;
          Files.setAttribute(target, "unix:mode", mode | ((mode & 0444) >> 2));
        }
      }
    } catch (IOException | RuntimeException e) {
      written.forEach(FileTrees::delete);
      throw e;
    }
  }

  private InputStream next() throws Damaged {
    try {
      if (in.getNextEntry() != null) {
        return in;
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new Damaged("it cannot be read");
    }
    throw new Damaged("it is truncated");
  }

  /** Tells damage apart from a failure to write, such as a full disk. */
  private int read(InputStream content, byte[] buffer) throws Damaged {
    int count;
    try {
      count = content.read(buffer);
    } catch (IOException e) {
      throw new Damaged("a file in it cannot be read");
    }
    bytesLeft -= Math.max(0, count);
    if (bytesLeft < 0) {
      throw new Damaged("it unpacks to more than the limit for a file of its size");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
