package dev.linkstage.bindings.read;

import static dev.linkstage.bindings.read.DebugTypes.bare;

import dev.linkstage.binary.Dwarf.Entry;
import dev.linkstage.bindings.api.BindingSpec;
import dev.linkstage.bindings.api.CDeclaration;
import dev.linkstage.bindings.api.CDeclaration.Doc;
import dev.linkstage.bindings.api.CDeclaration.Field;
import dev.linkstage.bindings.api.CDeclaration.Signature;
import dev.linkstage.bindings.api.CType;
import dev.linkstage.bindings.read.Expansion.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns the types in DWARF into a binding's types, and declares the structs and function pointers
 * that they use. Alignments and the places of bit fields are left for {@link HeaderReader}.
 */
final class TypeReader {
  /**
   * Where a type is used.
   *
   * @param name for a struct or function pointer that has no name of its own
   * @param lvalue a C expression of the type; empty if there is none
   * @param parameters the tokens of the parameters, if it is a function pointer
   */
  record Use(String name, String lvalue, List<List<Token>> parameters) {}

  private final BindingSpec binding;
  private final Expansion expansion;
  private final HeaderText text;
  private final Map<String, Entry> typedefs = new HashMap<>();

  /** The first typedef of each struct that has no tag. */
  private final Map<Entry, Entry> firstTypedefs = new HashMap<>();

  private final Map<String, CDeclaration> declared = new LinkedHashMap<>();
  private final Set<String> started = new HashSet<>();
  private final Deque<Runnable> waiting = new ArrayDeque<>();

  TypeReader(BindingSpec binding, Expansion expansion, HeaderText text, List<Entry> entries) {
    this.binding = binding;
    this.expansion = expansion;
    this.text = text;
    for (Entry entry : entries) {
      if (entry.tag() == DebugTypes.TYPEDEF) {
        typedefs.putIfAbsent(entry.name(), entry);
        Entry target = bare(entry);
        if (target != null
            && DebugTypes.aliases(entry.type()).stream().noneMatch(this::isTypedef)) {
          firstTypedefs.putIfAbsent(target, entry);
        }
      }
    }
  }

  /** Declares a typedef or a tag of the headers. Returns why it gets nothing, if that is so. */
  Optional<String> declare(Entry named) {
    String name = named.name();
    CType type = convert(named, new Use(name, "", List.of()));
    Entry bare = bare(named);
    if (binding.isWhole()) {
      if (isTypedef(named) && !started.contains(name)) {
        declared.putIfAbsent(name, new CDeclaration.Scalar(name, doc(named), type));
      }
    } else if (type instanceof CType.Int
        || type instanceof CType.Real
        || type instanceof CType.Bool) {
      declared.putIfAbsent(name, new CDeclaration.Scalar(name, doc(named), type));
    } else if (bare != null && bare.tag() == DebugTypes.FUNCTION) {
      callback(named, bare, new Use(name, "", List.of()));
    } else if (bare != null && bare.has(DebugTypes.DECLARATION)) {
      return Optional.of("it is opaque, so a pointer to it is a plain MemorySegment");
    } else if (type instanceof CType.Unsupported unsupported) {
      return Optional.of("it has " + unsupported.what());
    } else if (!started.contains(name) && !(type instanceof CType.Composite)) {
      return Optional.of("it is an array, a pointer or void, for which a MemorySegment is enough");
    }
    return Optional.empty();
  }

  /** All that has been declared or used, with what that uses in turn. */
  Map<String, CDeclaration> finish() {
    while (!waiting.isEmpty()) {
      waiting.remove().run();
    }
    return declared;
  }

  Signature signature(Entry function, String name, List<List<Token>> written) {
    boolean prototyped = function.has(DebugTypes.PROTOTYPED);
    long convention = function.number(DebugTypes.CALLING_CONVENTION, 1);
    if (binding.isWhole() && convention != 1) {
      return refused(DebugTypes.spell(function, "", List.of()) + " in convention " + convention);
    } else if (!prototyped && !binding.isWhole()) {
      return refused("no prototype, so its parameters are unknown. Write (void) if it has none");
    } else if (convention != 1) {
      return refused("a calling convention other than the platform's own");
    }
    List<Entry> entries = DebugTypes.parameters(function);
    boolean variadic = prototyped && DebugTypes.isVariadic(function);
    boolean matches = written.size() == entries.size() + (variadic ? 1 : 0);
    List<CDeclaration.Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      List<Token> tokens = matches ? written.get(i) : List.of();
      String own = text.name(tokens);
      boolean usable =
          !own.isEmpty() && parameters.stream().noneMatch(other -> other.name().equals(own));
      Use use = new Use(name + "$" + (usable ? own : "x" + i), "", HeaderText.parameters(tokens));
      parameters.add(
          new CDeclaration.Parameter(usable ? own : "", convert(entries.get(i).type(), use)));
    }
    return new Signature(
        convert(function.type(), new Use(name + "$return", "", List.of())), parameters, variadic);
  }

  static List<String> names(Signature signature) {
    return signature.parameters().stream().map(CDeclaration.Parameter::name).toList();
  }

  private static Signature refused(String what) {
    return new Signature(new CType.Unsupported(what), List.of(), false);
  }

  CType convert(@Nullable Entry type, Use outer) {
    Entry bare = bare(type);
    if (bare == null) {
      return new CType.None();
    }
    if (isVaList(type)) {
      return new CType.Unsupported("a va_list, which Java cannot make or read");
    }
    Use use =
        typedef(type)
            .map(named -> new Use(named.name(), "(*(" + named.name() + " *) 0)", written(named)))
            .orElse(outer);
    return binding.isWhole() ? exactly(type, bare, use) : forJava(type, bare, use);
  }

  /** Keeps what Java has no use for: the targets of pointers, and the types that it lacks. */
  private CType exactly(@Nullable Entry type, Entry bare, Use use) {
    if (bare.tag() == DebugTypes.POINTER) {
      return new CType.Reference(convert(bare.type(), pointedTo(use)));
    } else if (bare.tag() == DebugTypes.FUNCTION) {
      return new CType.Function(signature(bare, use.name(), List.of()));
    } else if (bare.has(DebugTypes.DECLARATION)) {
      return new CType.Opaque(bare.name());
    } else if (bare.tag() == DebugTypes.ENUM) {
      return new CType.Enumeration((int) bare.number(DebugTypes.BYTE_SIZE, 0));
    }
    CType plain = forJava(type, bare, use);
    return plain instanceof CType.Unsupported
        ? new CType.Unsupported(
            DebugTypes.spell(bare, "", List.of()) + " " + bare.number(DebugTypes.BYTE_SIZE, 0))
        : plain;
  }

  private static Use pointedTo(Use use) {
    return new Use(
        use.name(), use.lvalue().isEmpty() ? "" : "(*" + use.lvalue() + ")", use.parameters());
  }

  private CType forJava(@Nullable Entry type, Entry bare, Use use) {
    return switch (bare.tag()) {
      case DebugTypes.BASE -> number(bare, bare.name().contains("long"));
      case DebugTypes.ENUM -> enumeration(bare);
      case DebugTypes.POINTER -> pointer(type, bare, use);
      case DebugTypes.ARRAY -> array(bare, use);
      case DebugTypes.STRUCT, DebugTypes.UNION -> composite(type, bare, use);
      default -> unsupported(type);
    };
  }

  /** As a parameter, a {@code va_list} may have decayed to a pointer to the compiler's struct. */
  private static boolean isVaList(@Nullable Entry type) {
    Entry bare = bare(type);
    Entry target = bare != null && bare.tag() == DebugTypes.POINTER ? bare(bare.type()) : bare;
    return DebugTypes.aliases(type).stream()
            .anyMatch(alias -> alias.name().matches("(__builtin_|__gnuc_)?va_list"))
        || (target != null && target.name().endsWith("__va_list_tag"));
  }

  private static CType number(Entry base, boolean isLong) {
    int size = (int) base.number(DebugTypes.BYTE_SIZE, 0);
    long encoding = base.number(DebugTypes.ENCODING, 0);
    if (base.has(DebugTypes.ENDIANITY)) {
      return new CType.Unsupported("the byte order of another platform");
    } else if (encoding == 2 && size == 1) {
      return new CType.Bool();
    } else if (encoding == 4 && (size == 4 || size == 8)) {
      return new CType.Real(size);
    } else if (encoding >= 5
        && encoding <= 8
        && Set.of(1, 2, 4, 8).contains(size)
        && !base.name().contains("_BitInt")) {
      return new CType.Int(size, encoding <= 6, isLong ? 8 : size);
    }
    return unsupported(base);
  }

  private static CType enumeration(Entry type) {
    Entry base = bare(type.type());
    return base != null
            && !type.has(DebugTypes.ENDIANITY)
            && base.number(DebugTypes.BYTE_SIZE, 0) == type.number(DebugTypes.BYTE_SIZE, -1)
        ? number(base, false)
        : unsupported(type);
  }

  private static CType unsupported(@Nullable Entry type) {
    return new CType.Unsupported(
        "the type '" + DebugTypes.spell(type, "", List.of()) + "', which Java lacks");
  }

  private CType pointer(@Nullable Entry type, Entry pointer, Use use) {
    Entry target = pointer.type();
    Entry bare = bare(target);
    if (pointer.number(DebugTypes.BYTE_SIZE, 8) != 8) {
      return new CType.Unsupported("a pointer of 32 bits");
    }
    if (bare != null && bare.tag() == DebugTypes.FUNCTION) {
      callback(typedef(type).or(() -> typedef(target)).orElse(pointer), bare, use);
    } else if (bare != null
        && (!DebugTypes.isComposite(bare)
            || (isOwn(bare)
                && !binding.isExcluded(typedef(target).orElse(bare).name())
                && !binding.isExcluded(bare.name())))) {
      convert(target, pointedTo(use));
    }
    return new CType.Pointer(DebugTypes.isPlainChar(target) && DebugTypes.isConst(target));
  }

  private CType array(Entry array, Use use) {
    if (array.has(DebugTypes.VECTOR)) {
      return new CType.Unsupported("a vector type, which Java lacks");
    }
    List<Long> lengths = DebugTypes.lengths(array);
    String element = use.lvalue().isEmpty() ? "" : use.lvalue() + "[0]".repeat(lengths.size());
    CType type = convert(array.type(), new Use(use.name(), element, List.of()));
    for (int i = lengths.size() - 1; i >= 0; i--) {
      type = new CType.Array(type, lengths.get(i));
    }
    return type;
  }

  /** {@code named} is the typedef that gives the class its name, or else the pointer. */
  private void callback(Entry named, Entry function, Use use) {
    boolean hasName = isTypedef(named);
    String name = hasName ? named.name() : use.name();
    if (!binding.isExcluded(name) && started.add(name)) {
      waiting.add(
          () -> {
            Signature signature =
                signature(function, name, hasName ? written(named) : use.parameters());
            Doc doc =
                hasName
                    ? new Doc(
                        "typedef " + DebugTypes.spell(named.type(), name, names(signature)),
                        doc(named).comment())
                    : new Doc(DebugTypes.spell(named, "", names(signature)), "");
            declared.put(name, new CDeclaration.Callback(name, doc, signature));
          });
    }
  }

  private CType composite(@Nullable Entry type, Entry struct, Use use) {
    if (struct.has(DebugTypes.DECLARATION)) {
      return new CType.Unsupported("the incomplete type '" + struct.name() + "'");
    }
    Entry first = struct.name().isEmpty() ? firstTypedefs.get(struct) : typedefs.get(struct.name());
    boolean byTypedef = first != null && struct.equals(bare(first));
    String base;
    String spelling;
    if (first != null && byTypedef) {
      base = first.name();
      spelling = base;
    } else if (!struct.name().isEmpty()) {
      spelling = DebugTypes.keyword(struct) + " " + struct.name();
      // A tag and a typedef of the same name may be two types.
      base = first == null ? struct.name() : spelling;
    } else if (!use.lvalue().isEmpty()) {
      base = use.name();
      spelling = "__typeof__(" + use.lvalue() + ")";
    } else {
      return new CType.Unsupported("a struct with no name");
    }
    addStruct(base, spelling, doc(struct), struct, base, spelling);
    Optional<Entry> alias = typedef(type);
    alias.ifPresent(
        named -> addStruct(named.name(), named.name(), doc(named), struct, base, spelling));
    return new CType.Composite(alias.map(Entry::name).orElse(base));
  }

  private void addStruct(
      String name, String spelling, Doc doc, Entry struct, String base, String baseSpelling) {
    if (started.add(name)) {
      waiting.add(
          () -> {
            List<Field> fields = new ArrayList<>();
            addFields(struct, 0, base, "(*(" + baseSpelling + " *) 0).", fields);
            declared.put(
                name,
                new CDeclaration.Struct(
                    name,
                    doc,
                    spelling,
                    name.equals(base) ? null : base,
                    struct.number(DebugTypes.BYTE_SIZE, 0),
                    0,
                    fields,
                    // DWARF omits a bit field with no name, which still decides how a struct is
                    // passed.
                    !text.mayHaveBitField(expansion.resolve(struct.file()), struct.line())));
          });
    }
  }

  private void addFields(
      Entry struct, long start, String owner, String access, List<Field> fields) {
    for (Entry member : struct.children()) {
      if (member.tag() != DebugTypes.MEMBER) {
        continue;
      }
      String name = member.name();
      long position = start + 8 * member.number(DebugTypes.MEMBER_LOCATION, 0);
      Entry bare = bare(member.type());
      if (!name.isEmpty()) {
        int width = (int) member.number(DebugTypes.BIT_SIZE, 0);
        Doc doc =
            new Doc(
                DebugTypes.spell(member.type(), name, List.of()) + (width > 0 ? " : " + width : ""),
                text.comment(expansion.resolve(member.file()), member.line()));
        Use use = new Use(owner + "." + name, access + name, written(member));
        fields.add(new Field(name, doc, convert(member.type(), use), position, width));
      } else if (bare != null && DebugTypes.isComposite(bare)) {
        addFields(bare, position, owner, access, fields);
      }
    }
  }

  boolean isOwn(Entry entry) {
    return expansion.ownFiles().contains(expansion.resolve(entry.file()));
  }

  private boolean isTypedef(Entry entry) {
    return entry.tag() == DebugTypes.TYPEDEF;
  }

  /** The typedef by which a header names this type. */
  private Optional<Entry> typedef(@Nullable Entry type) {
    return DebugTypes.aliases(type).stream().filter(this::isTypedef).findFirst();
  }

  private List<List<Token>> written(Entry named) {
    Entry bare = bare(named.type());
    boolean isFunction =
        bare != null
            && (bare.tag() == DebugTypes.FUNCTION
                || (bare.tag() == DebugTypes.POINTER
                    && DebugTypes.is(DebugTypes.FUNCTION, bare.type())));
    return isFunction
        ? text.parameters(text.find(named.name(), expansion.resolve(named.file()), named.line()))
        : List.of();
  }

  private Doc doc(Entry named) {
    return new Doc(
        isTypedef(named)
            ? "typedef " + DebugTypes.spell(named.type(), named.name(), List.of())
            : DebugTypes.spell(named, "", List.of()),
        text.comment(expansion.resolve(named.file()), named.line()));
  }
}
