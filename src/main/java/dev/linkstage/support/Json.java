package dev.linkstage.support;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Typed access to a JSON object. A missing or mistyped member is an error that names the file. */
public final class Json {
  public static final int MAX_DEPTH = 64;

  /** Limits the memory that parsing one document can use. */
  public static final int MAX_VALUES = 500_000;

  private final JsonObject object;
  private final String source;

  private Json(JsonObject object, String source) {
    this.object = object;
    this.source = source;
  }

  public static Json read(Path file) {
    return parse(Text.read(file), file.toString());
  }

  /** Parses an object; {@code source} names it in errors. */
  public static Json parse(String text, String source) {
    if (text.length() > MAX_VALUES && text.chars().filter(c -> c == ',').count() > MAX_VALUES) {
      throw malformed(source, "it has more than the limit of " + MAX_VALUES + " values");
    }
    JsonReader reader = new JsonReader(new StringReader(text));
    reader.setStrictness(Strictness.STRICT);
    reader.setNestingLimit(MAX_DEPTH);
    try {
      if (JsonParser.parseReader(reader) instanceof JsonObject object
          && reader.peek() == JsonToken.END_DOCUMENT) {
        return new Json(object, source);
      }
      throw malformed(source, "it is not a JSON object");
    } catch (JsonParseException | IOException e) {
      String message = String.valueOf(e.getMessage());
      Matcher place = Pattern.compile(" at line \\d+ column \\d+").matcher(message);
      String cause =
          message.contains("Nesting limit")
              ? "it nests deeper than the limit of " + MAX_DEPTH
              : "it is not valid JSON";
      throw malformed(source, cause + (place.find() ? place.group() : ""));
    }
  }

  /** Wraps an object that a streaming reader has parsed. */
  public static Json of(JsonObject object, String source) {
    return new Json(object, source);
  }

  /** Indented text with a final newline. Members that are null are left out. */
  public static String write(JsonElement value) {
    StringWriter text = new StringWriter();
    try (JsonWriter out = new JsonWriter(text)) {
      out.setIndent("  ");
      out.setSerializeNulls(false);
      write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /** Avoids {@code Gson}, which loads about a hundred classes for unused type mapping. */
  private static void write(JsonElement value, JsonWriter out) throws IOException {
    if (value instanceof JsonObject object) {
      out.beginObject();
      for (Map.Entry<String, JsonElement> member : object.entrySet()) {
        write(member.getValue(), out.name(member.getKey()));
      }
      out.endObject();
    } else if (value instanceof JsonArray array) {
      out.beginArray();
      for (JsonElement item : array) {
        write(item, out);
      }
      out.endArray();
    } else if (!(value instanceof JsonPrimitive primitive)) {
      out.nullValue();
    } else if (primitive.isString()) {
      out.value(primitive.getAsString());
    } else {
      out.jsonValue(primitive.getAsString());
    }
  }

  /** An array of the items' {@code toString}. */
  public static JsonArray array(Collection<?> items) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(item.toString()));
    return array;
  }

  public String source() {
    return source;
  }

  public Set<String> names() {
    return object.keySet();
  }

  public boolean has(String name) {
    return object.has(name) && !object.get(name).isJsonNull();
  }

  public String string(String name) {
    return asString(name, object.get(name));
  }

  public @Nullable String optionalString(String name) {
    return has(name) ? string(name) : null;
  }

  public long number(String name) {
    if (object.get(name) instanceof JsonPrimitive value && value.isNumber()) {
      try {
        return Long.parseLong(value.getAsString());
      } catch (NumberFormatException e) {
        throw expected(name, "a whole number");
      }
    }
    throw expected(name, "a whole number");
  }

  public boolean flag(String name, boolean absent) {
    if (!has(name)) {
      return absent;
    }
    if (object.get(name) instanceof JsonPrimitive value && value.isBoolean()) {
      return value.getAsBoolean();
    }
    throw expected(name, "true or false");
  }

  public Json object(String name) {
    return asObject(name, object.get(name));
  }

  /** An array of strings; empty if the member is absent. */
  public List<String> strings(String name) {
    return items(name).stream().map(item -> asString(name, item)).toList();
  }

  /** An array of objects; empty if the member is absent. */
  public List<Json> objects(String name) {
    return items(name).stream().map(item -> asObject(name, item)).toList();
  }

  /** Creates the error for invalid content that the caller has detected. */
  public LinkstageException malformed(String cause) {
    return malformed(source, cause);
  }

  private static LinkstageException malformed(String source, String cause) {
    return LinkstageException.of(
        "%s is malformed: %s. Correct it, or regenerate it with the tool that wrote it.",
        source, cause);
  }

  private List<JsonElement> items(String name) {
    if (!has(name)) {
      return List.of();
    }
    if (object.get(name) instanceof JsonArray array) {
      return array.asList();
    }
    throw expected(name, "an array");
  }

  private String asString(String name, @Nullable JsonElement value) {
    if (value instanceof JsonPrimitive primitive && primitive.isString()) {
      return primitive.getAsString();
    }
    throw expected(name, "a string");
  }

  private Json asObject(String name, @Nullable JsonElement value) {
    if (value instanceof JsonObject member) {
      return new Json(member, source);
    }
    throw expected(name, "an object");
  }

  private LinkstageException expected(String name, String type) {
    return malformed("\"" + name + "\" must hold " + type);
  }
}
