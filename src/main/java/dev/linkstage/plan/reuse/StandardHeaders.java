package dev.linkstage.plan.reuse;

import dev.linkstage.support.BoundedCache;
import java.util.Set;

/** The headers of C, C++ and POSIX, which mean the same in any order. Names have their bracket. */
final class StandardHeaders {
  private static final Set<String> OF_C =
      Set.of(
          ("assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg "
                  + "stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype "
                  + "dirent dlfcn fcntl grp netdb poll pthread pwd sched semaphore strings termios unistd")
              .split(" "));

  private static final Set<String> LARGE =
      Set.of(
          ("chrono complex condition_variable execution filesystem format fstream functional future iomanip iostream "
                  + "istream locale memory mutex ostream print random ranges regex sstream thread valarray")
              .split(" "));

  private static final Set<String> SMALL =
      Set.of(
          ("algorithm any array atomic barrier bit bitset charconv codecvt compare concepts coroutine deque exception "
                  + "expected forward_list initializer_list ios iosfwd iterator latch limits list map memory_resource new numbers numeric optional queue ratio "
                  + "scoped_allocator semaphore set shared_mutex source_location span stack stdexcept stop_token streambuf string string_view system_error "
                  + "tuple type_traits typeindex typeinfo unordered_map unordered_set utility variant vector version")
              .split(" "));

  /** Headers that declare names only in {@code std}, and that the others often include. */
  private static final Set<String> COMMON =
      Set.of(
          ("algorithm array cstddef cstdint deque exception functional iomanip ios iosfwd istream iterator limits list map memory "
                  + "ostream queue set sstream stack stdexcept string tuple type_traits unordered_map unordered_set utility vector")
              .split(" "));

  private static final BoundedCache<String, Traits> TRAITS = new BoundedCache<>(10_000);

  private record Traits(boolean isStandard, boolean isCommon, int weight) {}

  private StandardHeaders() {}

  static boolean isCommon(String include) {
    return traits(include).isCommon();
  }

  static boolean isStandard(String include) {
    return traits(include).isStandard();
  }

  /** A rough guess at the cost of parsing a header. */
  static int weight(String include) {
    return traits(include).weight();
  }

  /** Cached, because choosing the headers asks about each one thousands of times. */
  private static Traits traits(String include) {
    return TRAITS.get(
        include,
        known -> true,
        () -> {
          String name = include.substring(1);
          boolean ofC = isOfC(include);
          return new Traits(
              ofC || LARGE.contains(name) || SMALL.contains(name),
              COMMON.contains(name),
              ofC ? 1 : SMALL.contains(name) ? 8 : 16);
        });
  }

  private static boolean isOfC(String include) {
    String name = include.substring(1);
    return name.endsWith(".h")
        ? OF_C.contains(name.substring(0, name.length() - 2))
            || name.matches("(sys|netinet|arpa)/.*")
        : name.startsWith("c") && OF_C.contains(name.substring(1));
  }
}
