package dev.linkstage.model;

import java.util.List;

/**
 * The features that one build of a library has.
 *
 * @param used the sets of the libraries with features that its code was compiled or linked with
 */
public record LibraryFeatures(Features own, List<Used> used) {
  public static final LibraryFeatures NONE = new LibraryFeatures(Features.NONE, List.of());

  /** Another library's set, which is sorted. */
  public record Used(Target.Dependency library, List<String> on) {}

  /** The library's set. One that was built before it offered features has the default set. */
  public List<String> on(Features offered) {
    return own.isEmpty() ? offered.defaults() : own.on();
  }
}
