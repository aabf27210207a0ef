package dev.linkstage.it;

import dev.linkstage.testing.Project;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Changes between two releases of a library. Each text has {@code [[old~new]]} where they differ.
 */
final class AbiCases {
  /**
   * @param name occurs in each name that the case declares, and in no other case's
   * @param call the statements of a program, which return a number
   * @param words what abi-check says; null for a change that breaks no program
   */
  record Case(String name, String header, String source, String call, @Nullable String words) {}

  static final List<Case> C =
      List.of(
          new Case(
              "gone",
              "[[int gone(void);~]]",
              "[[int gone(void) { return 1; }~]]",
              "return gone();",
              "the function gone was removed"),
          new Case(
              "widen",
              "int widen([[int~double]] x);",
              "int widen([[int~double]] x) { return x; }",
              "return widen(7);",
              "the function widen changed from 'int widen(int x)' to 'int widen(double x)'"),
          new Case(
              "order",
              "int order(int [[a, int b~b, int a]]);",
              "int order(int [[a, int b~b, int a]]) { return a - b; }",
              "return order(9, 2);",
              "the function order changed"),
          new Case(
              "moved",
              "struct moved { int [[x, y~y, x]]; }; int moved_x(struct moved *);",
              "int moved_x(struct moved *m) { return m->x; }",
              "return moved_x(&(struct moved) {.x = 3});",
              "the member x of struct moved moved from byte 0 to byte 4"),
          new Case(
              "hole",
              "typedef struct { char a; [[~char b;]] int c; } hole; int hole_sum(hole *);",
              "int hole_sum(hole *h) { return h->c[[~ + h->b]]; }",
              "hole h; memset(&h, 1, sizeof h); h.c = 2; return hole_sum(&h);",
              "hole has the new member b, at byte 1"),
          new Case(
              "bits",
              "struct bits { unsigned a : [[3~4]], b : 3; }; int bits_b(struct bits);",
              "int bits_b(struct bits s) { return s.b; }",
              "return bits_b((struct bits) {.b = 6});",
              "the member b of struct bits moved from bit 3 to bit 4"),
          new Case(
              "target",
              "void target([[int~short]] *);",
              "void target([[int~short]] *out) { *out = -1; }",
              "int x = 0; target(&x); return x;",
              "the function target changed"),
          new Case(
              "visit",
              "typedef int (*visit_f)([[int~double]]); int visit(visit_f); static inline int visit_id(int x) { return x; }",
              "int visit(visit_f f) { return f(41); }",
              "return visit(visit_id);",
              "the type visit_f changed"),
          new Case(
              "wide",
              "[[long double~double]] wide(void);",
              "[[long double~double]] wide(void) { return 2; }",
              "return wide() == 2;",
              "the function wide changed"),
          new Case(
              "color",
              "enum { [[~color_none,]] color_red }; int color_is_red(int);",
              "int color_is_red(int c) { return c == color_red; }",
              "return color_is_red(color_red);",
              "the constant color_red changed from 0 to 1"),
          new Case(
              "wire",
              "#define wire_FORMAT_VERSION [[2~3]]\nint wire(int);",
              "int wire(int v) { return v == wire_FORMAT_VERSION; }",
              "return wire(wire_FORMAT_VERSION);",
              "the constant wire_FORMAT_VERSION changed from 2 to 3"),
          new Case(
              "fixed",
              "static const int fixed_key = [[5~6]]; int fixed(int);",
              "int fixed(int v) { return v == fixed_key; }",
              "return fixed(fixed_key);",
              "the constant fixed_key changed from 5 to 6"),
          new Case(
              "pack",
              "#define pack(a) ((a) << [[2~3]])\nint pack_undo(int);",
              "int pack_undo(int v) { return v >> [[2~3]]; }",
              "return pack_undo(pack(9));",
              "the code of the macro pack changed"),
          new Case(
              "hash",
              "static inline int hash(int x) { return x * [[3~5]]; } int hash_is(int);",
              "int hash_is(int h) { return h == hash(2); }",
              "return hash_is(hash(2));",
              "the code of the inline function hash changed"),
          new Case(
              "start",
              "struct start { int a, b; };\n#define start_INIT {[[1, 2~2, 1]]}\nint start_ok(struct start *);",
              "int start_ok(struct start *s) { return s->a == [[1~2]]; }",
              "struct start s = start_INIT; return start_ok(&s);",
              "the code of the macro start_INIT changed"),
          new Case(
              "scale",
              "extern [[int~float]] scale;",
              "[[int~float]] scale = 4;",
              "return scale;",
              "the variable scale changed from 'int scale' to 'float scale'"),
          new Case(
              "stats",
              "enum { stats_a, [[~stats_b,]] stats_COUNT }; void stats(int *);",
              "void stats(int *out) { for (int i = 0; i < stats_COUNT; i++) out[i] = 1; }",
              "int x[4] = {0}; stats(x); return x[stats_COUNT];",
              "stats_COUNT, which ends a list, grew from 1 to 2"),
          new Case(
              "outer",
              "#include <dep.h>\nint outer(struct dep_outer *);",
              "int outer(struct dep_outer *d) { return d->n; }",
              "return outer(&(struct dep_outer) {.n = 8});",
              "the member n of struct dep_outer moved"),
          new Case(
              "sized",
              "struct sized { char pre[SIZED_ROOM]; int n; }; int sized_n(struct sized *);",
              "int sized_n(struct sized *s) { return s->n; }",
              "struct sized s[2] = {{.n = 8}}; return sized_n(s);",
              "the member n of struct sized moved from byte 4 to byte 8"),
          new Case(
              "needy",
              "struct needy { FILE *f; int [[a, b~b, a]]; }; int needy_a(struct needy *);",
              "int needy_a(struct needy *n) { return n->a; }",
              "return needy_a(&(struct needy) {.a = 3});",
              "the member a of struct needy moved"),
          new Case(
              "extra",
              "#ifdef EXTRA\n[[int extra(void);~]]\n#endif",
              "[[int extra(void) { return 1; }~]]",
              "return extra();",
              "the symbol extra was removed"),
          new Case(
              "more",
              "int more(void); [[~int more_new(void);]] enum more_e { more_a [[~, more_b = -1]] }; int more_of(enum more_e);",
              "int more(void) { return 1; } [[~int more_new(void) { return 2; }]] int more_of(enum more_e e) { return e; }",
              "return more() + more_of(more_a);",
              null),
          new Case(
              "inner",
              "int inner(void);",
              "int inner_[[a~b]](void) { return 3; } int inner(void) { return inner_[[a~b]](); }",
              "return inner();",
              null),
          new Case(
              "opaque",
              "typedef struct opaque_[[s~t]] opaque; opaque *opaque_new(void); int opaque_n(opaque *);",
              "struct opaque_[[s~t]] { [[~long k;]] int n; }; opaque *opaque_new(void) { static opaque o = {.n = 5}; return &o; } int opaque_n(opaque *o) { return o->n; }",
              "return opaque_n(opaque_new());",
              null),
          new Case(
              "names",
              "#include <stdint.h>\nstruct names { [[int a~int32_t b]]; }; int names_get([[struct names *p~const struct names *q]]); int names_none([[~void]]);",
              "int names_get([[~const ]]struct names *p) { return p->[[a~b]]; } int names_none(void) { return 1; }",
              "return names_get(&(struct names) {4}) + names_none();",
              null),
          new Case(
              "room",
              "struct room { int a; [[int reserved[2];~int b; int reserved[1];]] }; union room_u { long l; [[~char c;]] }; [[void~int]] room_use(struct room *);",
              "[[void~int]] room_use(struct room *r) { r->a++; [[~return r->b;]] }",
              "struct room r = {1}; room_use(&r); return r.a;",
              null),
          new Case(
              "stamp",
              "#define stamp_VERSION \"[[1.2.0~1.3.0]]\"\n#define stamp_VERSION_MINOR [[2~3]]\n#define stamp_VERNUM [[0x010200~0x010300]]\nint stamp_init(const char *);\nstatic inline int stamp(void) { return stamp_init(stamp_VERSION); }",
              "int stamp_init(const char *v) { return v[0]; }",
              "return stamp();",
              null),
          new Case(
              "tidy",
              "#include <assert.h>\n[[~/* A comment. */\n\n]]#define tidy_TWICE([[x) (2*(x))~n) (2 * (n))]]\n#define tidy_OLD(why) [[__attribute__((deprecated))~__attribute__((deprecated(why)))]]\nstatic inline int tidy(int [[a~b]]) { assert(1); return [[a~b]]; }",
              "",
              "return tidy(tidy_TWICE(2));",
              null));

  static final List<Case> CXX =
      List.of(
          new Case(
              "Gone",
              "namespace geo { struct Gone { int f(); [[int g(int);~]] }; }",
              "int geo::Gone::f() { return 1; } [[int geo::Gone::g(int x) { return x; }~]]",
              "return geo::Gone().g(2);",
              "geo::Gone::g (_ZN3geo4Gone1gEi) was removed"),
          new Case(
              "Grown",
              "class Grown { [[~long long k = 0;]] int n; public: Grown() : n(4) {} int get() const; };",
              "int Grown::get() const { return n; }",
              "alignas(8) char room[32] = {}; return (new (room) Grown)->get();",
              "in Grown, the size changed from 4 bytes to 16 bytes"),
          new Case(
              "Table",
              "struct Table { virtual int [[a(); virtual int b~b(); virtual int a]](); }; Table *Table_new();",
              "int Table::a() { return 1; } int Table::b() { return 2; } Table *Table_new() { return new Table; }",
              "return Table_new()->a();",
              "in Table, the list of virtual functions changed from [a(), b()] to [b(), a()]"),
          new Case(
              "Mode",
              "enum class Mode { [[~none,]] fast }; bool Mode_fast(Mode);",
              "bool Mode_fast(Mode m) { return m == Mode::fast; }",
              "return Mode_fast(Mode::fast);",
              "in Mode, the value of fast changed from 0 to 1"),
          new Case(
              "Result",
              "namespace geo { [[int~double]] Result_free(); }",
              "[[int~double]] geo::Result_free() { return 5; }",
              "return geo::Result_free();",
              "in geo::Result_free, the type changed from int() to double()"),
          new Case(
              "Added",
              "#include <string>\nstruct Added { std::string s; int f(); [[~int g();]] };",
              "#include <vector>\nnamespace hid { int [[one~two]]() { return std::vector<[[int~long]]>(3).size(); } } int Added::f() { return hid::[[one~two]](); } [[~int Added::g() { return 2; }]]",
              "return Added().f();",
              null));

  private AbiCases() {}

  static String side(String text, boolean fresh) {
    return text.replaceAll("(?s)\\[\\[(.*?)~(.*?)]](?!])", fresh ? "$2" : "$1");
  }

  static String includes(Case one, String language) {
    return "#include <stdint.h>\n#include <stdio.h>\n#include <string.h>\n#include <%s.h>\n"
            .formatted(one.name())
        + (language.equals("c") ? "" : "#include <new>\n");
  }

  /** Gives a module a header and a source for each case; {@code language} is c or cpp. */
  static Project write(Project module, List<Case> cases, String language, boolean fresh) {
    for (Case one : cases) {
      module
          .file("src/main/include/" + one.name() + ".h", side(one.header(), fresh) + "\n")
          .file(
              "src/main/%1$s/%2$s.%1$s".formatted(language, one.name()),
              includes(one, language) + side(one.source(), fresh) + "\n");
    }
    return module;
  }
}
