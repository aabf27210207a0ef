package dev.linkstage.plan.reuse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What {@code auto} precompiles: headers that most of the sources include, and the sources that use
 * them.
 *
 * @param guests the users that get a standard header which they do not include themselves
 */
public record CommonHeaders(List<String> headers, Set<Path> users, Set<Path> guests) {
  private static final int MIN_USERS = 3;

  /** Precompiling costs about as much as parsing the headers this many times. */
  private static final double COST = 2;

  /** Sources that include the same headers in the same way, and so need only one check. */
  private record Alike(IncludedHeaders included, Set<Path> sources) {}

  /** A set of headers under trial, and the sources that could use it. */
  private record Trial(List<String> headers, List<Alike> users, int count) {
    /** Headers share much of what they include, so all but the largest count for little. */
    double saving() {
      int largest = 0;
      int sum = 0;
      for (String header : headers) {
        largest = Math.max(largest, StandardHeaders.weight(header));
        sum += StandardHeaders.weight(header);
      }
      return (count - COST) * (3.0 * largest + sum);
    }
  }

  /** Adds one header after another, for as long as that saves more than it loses in users. */
  public static CommonHeaders choose(IncludedHeaders.Search search, List<Path> sources) {
    IncludedHeaders.Scanner scanner = new IncludedHeaders.Scanner(search);
    Map<List<Object>, Alike> byProfile = new LinkedHashMap<>();
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (Path source : sources) {
      IncludedHeaders included = scanner.scan(source);
      byProfile
          .computeIfAbsent(included.profile(), unknown -> new Alike(included, new HashSet<>()))
          .sources()
          .add(source);
      included.movable().forEach(header -> counts.merge(header, 1, Integer::sum));
    }
    int least = Math.max(MIN_USERS, (sources.size() + 1) / 2);
    counts.values().removeIf(count -> count < least);
    Trial best = new Trial(List.of(), List.of(), 0);
    Set<String> chosen;
    do {
      chosen = Set.copyOf(best.headers());
      for (String header : counts.keySet()) {
        if (!chosen.contains(header)) {
          Set<String> more = new HashSet<>(chosen);
          more.add(header);
          Set<String> wanted = new LinkedHashSet<>(counts.keySet());
          wanted.retainAll(more);
          Trial next = trial(wanted, byProfile.values());
          if (next.count() >= least && next.saving() > best.saving()) {
            best = next;
          }
        }
      }
    } while (best.headers().size() > chosen.size());
    Set<Path> users = new HashSet<>();
    Set<Path> guests = new HashSet<>();
    for (Alike alike : best.users()) {
      users.addAll(alike.sources());
      if (!alike.included().movable().containsAll(best.headers())) {
        guests.addAll(alike.sources());
      }
    }
    return new CommonHeaders(best.headers(), users, guests);
  }

  private static Trial trial(Set<String> wanted, Collection<Alike> all) {
    List<String> headers = new ArrayList<>(wanted);
    // The order is that of the first source which has them all.
    for (Alike alike : all) {
      if (alike.included().movable().containsAll(wanted)) {
        headers = new ArrayList<>(alike.included().movable());
        headers.retainAll(wanted);
        break;
      }
    }
    List<String> ofLibraries = new ArrayList<>(headers);
    ofLibraries.removeIf(StandardHeaders::isStandard);
    List<Alike> users = new ArrayList<>();
    int count = 0;
    for (Alike alike : all) {
      if (alike.included().canStartWith(headers, ofLibraries)) {
        users.add(alike);
        count += alike.sources().size();
      }
    }
    return new Trial(List.copyOf(headers), users, count);
  }

  /** The text of the header to precompile. */
  public String text() {
    return headers.stream()
        .map(header -> "#include " + header + (header.startsWith("<") ? ">" : "\"") + "\n")
        .collect(Collectors.joining());
  }
}
