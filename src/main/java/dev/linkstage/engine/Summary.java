package dev.linkstage.engine;

/** How many actions a build ran, found up to date, and took from the shared cache. */
public record Summary(int ran, int upToDate, int restored) {
  public Summary(int ran, int upToDate) {
    this(ran, upToDate, 0);
  }

  public int steps() {
    return ran + upToDate + restored;
  }
}
