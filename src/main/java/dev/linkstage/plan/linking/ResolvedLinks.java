package dev.linkstage.plan.linking;

import dev.linkstage.condition.Conditions;
import dev.linkstage.model.Libraries;
import dev.linkstage.model.Link;
import java.util.List;

/**
 * A module's links in one variant, with their transitive libraries and condition evaluator.
 *
 * @param tools the links to the dependencies that are taken for their programs, not yet resolved
 */
public record ResolvedLinks(
    List<Link> links, Libraries libraries, Conditions conditions, List<Link> tools) {}
