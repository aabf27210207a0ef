package dev.linkstage.external.tool;

import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import dev.linkstage.support.Json;
import dev.linkstage.support.LinkstageException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Reads a tool's JSON file that is a list of objects, one object at a time, because the list may be
 * huge.
 */
final class JsonLists {
  private JsonLists() {}

  /** Does nothing if the file is missing. */
  static void forEach(Path file, Consumer<Json> use) {
    if (!Files.isRegularFile(file)) {
      return;
    }
    try (JsonReader in =
        new JsonReader(new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8))) {
      in.setNestingLimit(Json.MAX_DEPTH + 1);
      in.beginArray();
      while (in.hasNext()) {
        use.accept(Json.of(JsonParser.parseReader(in).getAsJsonObject(), file.toString()));
      }
    } catch (IOException | JsonParseException | IllegalStateException e) {
      throw LinkstageException.of(
          e, "%s is not a list in JSON. Run mvn clean, and build again.", file);
    }
  }
}
