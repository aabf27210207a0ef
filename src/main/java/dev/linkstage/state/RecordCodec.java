package dev.linkstage.state;

import dev.linkstage.support.Checksum;
import dev.linkstage.support.FileTrees;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Serializes Linkstage's values as text, for caches read only by the same build of the plugin. Uses
 * reflection, so a new record component automatically becomes part of a cache key.
 */
public final class RecordCodec {
  /** Identifies this build of the plugin by its content, so a copy with a new date is the same. */
  private static final String PLUGIN = plugin();

  private static final int MAX_DEPTH = 500;

  /** The fields of a record class in order, and its canonical constructor. */
  private record Shape(List<Field> fields, Constructor<?> constructor) {}

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          Field[] fields = new Field[components.length];
          Class<?>[] types = new Class<?>[components.length];
          try {
            for (int i = 0; i < components.length; i++) {
              fields[i] = type.getDeclaredField(components[i].getName());
              fields[i].setAccessible(true);
              types[i] = components[i].getType();
            }
            Constructor<?> constructor = type.getDeclaredConstructor(types);
            constructor.setAccessible(true);
            return new Shape(List.of(fields), constructor);
          } catch (NoSuchFieldException | NoSuchMethodException e) {
            throw new LinkageError("a record has fields and a constructor for its components", e);
          }
        }
      };

  private RecordCodec() {}

  /** A checksum of the values and of the plugin's build. */
  public static String digest(@Nullable Object... values) {
    return Checksum.hex(PLUGIN + write(Arrays.asList(values)));
  }

  /** Supports records, enums, collections, maps, paths, strings, ints, longs, booleans and null. */
  public static String write(@Nullable Object value) {
    return write(value, UnaryOperator.identity());
  }

  /** The same, with each string and path passed through {@code words}. */
  public static String write(@Nullable Object value, UnaryOperator<String> words) {
    StringBuilder out = new StringBuilder();
    write(value, words, out);
    return out.toString();
  }

  /**
   * Deserializes a value; any collection other than a set becomes a list.
   *
   * @throws IllegalArgumentException if the text is malformed
   */
  public static @Nullable Object read(String text) {
    return read(text, UnaryOperator.identity());
  }

  /** The same, with each string and path passed through {@code words}. */
  public static @Nullable Object read(String text, UnaryOperator<String> words) {
    try {
      return new Parser(text, words).value();
    } catch (ReflectiveOperationException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException("malformed text", e);
    }
  }

  private static void write(
      @Nullable Object value, UnaryOperator<String> words, StringBuilder out) {
    if (value == null) {
      out.append('n');
    } else if (value instanceof String text) {
      word('s', words.apply(text), out);
    } else if (value instanceof Path path) {
      word('p', words.apply(path.toString()), out);
    } else if (value instanceof Boolean flag) {
      out.append(flag ? 't' : 'f');
    } else if (value instanceof Integer number) {
      word('i', number.toString(), out);
    } else if (value instanceof Long number) {
      word('l', number.toString(), out);
    } else if (value instanceof Enum<?> constant) {
      word('e', constant.getDeclaringClass().getName(), out);
      word('s', constant.name(), out);
    } else if (value instanceof Record) {
      word('r', value.getClass().getName(), out);
      for (Field field : SHAPES.get(value.getClass()).fields()) {
        try {
          write(field.get(value), words, out);
        } catch (IllegalAccessException e) {
          throw new LinkageError("record fields are made accessible", e);
        }
      }
    } else if (value instanceof Map<?, ?> map) {
      List<List<?>> entries = new ArrayList<>();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        entries.add(Arrays.asList(entry.getKey(), entry.getValue()));
      }
      items(entries, map instanceof LinkedHashMap, words, out.append('m'));
    } else if (value instanceof Collection<?> items) {
      items(
          items,
          items instanceof List || items instanceof LinkedHashSet,
          words,
          items instanceof Set ? out.append('S') : out);
    } else {
      throw new IllegalArgumentException("cannot serialize a " + value.getClass().getName());
    }
  }

  /** Sorts unordered collections, because the iteration order of {@code Set.of} varies per JVM. */
  private static void items(
      Collection<?> items, boolean ordered, UnaryOperator<String> words, StringBuilder out) {
    out.append('[');
    if (ordered) {
      for (Object item : items) {
        write(item, words, out);
      }
    } else {
      List<String> texts = new ArrayList<>();
      for (Object item : items) {
        texts.add(write(item, words));
      }
      Collections.sort(texts);
      out.append(String.join("", texts));
    }
    out.append(']');
  }

  private static void word(char kind, String text, StringBuilder out) {
    out.append(kind).append(text.length()).append(':').append(text);
  }

  private static final class Parser {
    private final String text;
    private final UnaryOperator<String> words;
    private int at;
    private int depth;

    Parser(String text, UnaryOperator<String> words) {
      this.text = text;
      this.words = words;
    }

    @Nullable Object value() throws ReflectiveOperationException {
      if (++depth > MAX_DEPTH) {
        throw new IllegalArgumentException("nested too deeply");
      }
      Object value = tagged();
      depth--;
      return value;
    }

    private @Nullable Object tagged() throws ReflectiveOperationException {
      return switch (text.charAt(at++)) {
        case 'n' -> null;
        case 't' -> true;
        case 'f' -> false;
        case 's' -> words.apply(word());
        case 'p' -> Path.of(words.apply(word()));
        case 'i' -> Integer.valueOf(word());
        case 'l' -> Long.valueOf(word());
        case 'S' -> new LinkedHashSet<>((List<?>) Objects.requireNonNull(value()));
        case 'e' -> constant(type());
        case 'r' -> record(type());
        case '[' -> list();
        case 'm' -> map();
        default -> throw new IllegalArgumentException("unknown type tag");
      };
    }

    private String word() {
      int colon = text.indexOf(':', at);
      at = colon + 1 + Integer.parseInt(text, at, colon, 10);
      return text.substring(colon + 1, at);
    }

    private Class<?> type() throws ClassNotFoundException {
      String name = word();
      Class<?> type = name.startsWith("dev.linkstage.") ? Class.forName(name) : Object.class;
      if (!type.isRecord() && !type.isEnum()) {
        throw new IllegalArgumentException("not a Linkstage record or enum");
      }
      return type;
    }

    private Object constant(Class<?> type) throws ReflectiveOperationException {
      Field constant = type.getField(String.valueOf(value()));
      // The enum itself may not be public.
      constant.setAccessible(true);
      return constant.get(null);
    }

    private Object record(Class<?> type) throws ReflectiveOperationException {
      Shape shape = SHAPES.get(type);
      @Nullable Object[] values = new Object[shape.fields().size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = value();
      }
      return shape.constructor().newInstance(values);
    }

    private List<@Nullable Object> list() throws ReflectiveOperationException {
      List<@Nullable Object> items = new ArrayList<>();
      while (text.charAt(at) != ']') {
        items.add(value());
      }
      at++;
      return items;
    }

    private Map<Object, Object> map() throws ReflectiveOperationException {
      Map<Object, Object> map = new LinkedHashMap<>();
      at++;
      for (Object entry : list()) {
        if (entry instanceof List<?> pair) {
          map.put(pair.get(0), pair.get(1));
        }
      }
      return map;
    }
  }

  private static String plugin() {
    try {
      Path code =
          Path.of(RecordCodec.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return Files.isDirectory(code)
          ? Checksum.hex(
              FileTrees.walk(code, folder -> false).stream()
                  .map(Checksum::of)
                  .collect(Collectors.joining()))
          : Checksum.of(code);
    } catch (URISyntaxException | IllegalArgumentException e) {
      return UUID.randomUUID().toString();
    }
  }
}
