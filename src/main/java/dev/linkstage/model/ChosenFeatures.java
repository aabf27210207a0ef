package dev.linkstage.model;

import java.util.List;

/** The set that a build has chosen for one of its dependencies, and why. */
public record ChosenFeatures(Coordinates library, Features features, List<Request> requests) {
  /**
   * A link that names a feature.
   *
   * @param change such as {@code http2} or {@code -tls}
   * @param route the artifactIds from the module being built to the one that has the link
   */
  public record Request(String change, List<String> route) {
    public String asker() {
      return route.get(route.size() - 1);
    }
  }

  public List<Request> requests(String change) {
    return requests.stream().filter(request -> request.change().equals(change)).toList();
  }
}
