package dev.linkstage.engine;

import dev.linkstage.support.LinkstageException;
import dev.linkstage.support.Log;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Schedules one run of a graph. A thread that finishes a step checks the steps that it unblocked
 * before taking more work, so the critical path keeps its priority. The calling thread expands
 * deferrals, and an up-to-date build starts no worker thread.
 */
final class Scheduler {
  /** The services that last as long as the engine. */
  record Services(
      FileStates files,
      Staleness staleness,
      Execution execution,
      Progress progress,
      EngineOptions options) {}

  private final Services services;
  private final Steps steps;
  private final Outputs outputs;
  private final Gate gate;

  private final Failures failures = new Failures();
  private final Workers workers = new Workers(this::interrupt);
  private final PriorityQueue<Step> stale = new PriorityQueue<>(Scheduler::longestFirst);
  private final Deque<Step> expandable = new ArrayDeque<>();
  private final List<Step> held = new ArrayList<>();
  private final List<Timeline.Entry> timeline = new ArrayList<>();
  private int threads;
  private int busy;
  private int started;
  private int upToDate;

  private boolean gateIsOpen;
  private boolean stopping;
  private boolean interrupted;

  Scheduler(Services services, Steps steps, Outputs outputs, Gate gate) {
    this.gate = gate;
    this.services = services;
    this.steps = steps;
    this.outputs = outputs;
  }

  synchronized List<Timeline.Entry> timeline() {
    return timeline;
  }

  /** Returns the failures. Throws if the run is interrupted or the graph is invalid. */
  Failures run(Graph graph, List<Path> targets) {
    try {
      CompletableFuture<?> unused =
          gate.opens().whenComplete((result, failure) -> openGate(failure));
      List<Step> ready = new ArrayList<>();
      adopt(graph.work(), null, ready);
      steps.wantTargets(targets, ready);
      checkStaleness(ready);
      for (Step deferral = awaitDeferral(); deferral != null; deferral = awaitDeferral()) {
        if (deferral.work instanceof Deferral) {
          expand(deferral);
        } else {
          deferral.work.needs().forEach(services.files()::expire);
          checkStaleness(List.of(deferral));
        }
      }
    } catch (InterruptedException e) {
      interrupt();
      Thread.currentThread().interrupt();
    } finally {
      stop();
      workers.stop();
      services.progress().erase();
    }
    return outcome();
  }

  private synchronized Failures outcome() {
    if (interrupted) {
      throw new LinkstageException("Interrupted.");
    }
    List<Step> cycle = failures.isEmpty() ? steps.cycle() : List.of();
    if (!cycle.isEmpty()) {
      throw new LinkstageException(
          cycle.stream()
              .map(step -> step.work.label())
              .collect(
                  Collectors.joining(
                      "\n  -> ",
                      "These steps form a cycle, in which each needs the next:\n     ",
                      "\nChange the inputs of one of them, or which sources use its output.")));
    }
    return failures;
  }

  private synchronized void adopt(List<Work> works, @Nullable Step parent, List<Step> ready) {
    steps.adopt(works, parent, ready);
    outputs.planned(works);
    if (parent == null) {
      outputs.deleteUndeclared(works);
      outputs.deleteObsoleteIfAllKnown();
    }
  }

  /** Sends the held actions to the calling thread, as if they were deferrals. */
  private synchronized void openGate(@Nullable Throwable failure) {
    if (stopping) {
      return;
    }
    if (failure != null) {
      failures.add(
          null, new LinkstageException("A module that this one needs was not built.", failure));
      stop();
    }
    gateIsOpen = true;
    expandable.addAll(held);
    held.clear();
    notifyAll();
  }

  private synchronized boolean hold(Step step) {
    return !gateIsOpen
        && !stopping
        && step.work instanceof Action action
        && gate.holds().test(action)
        && held.add(step);
  }

  private synchronized @Nullable Step awaitDeferral() throws InterruptedException {
    while (expandable.isEmpty() && (busy > 0 || !stale.isEmpty() || !held.isEmpty())) {
      wait();
    }
    return expandable.poll();
  }

  private void expand(Step deferral) {
    List<Step> ready = new ArrayList<>();
    try {
      List<Work> expansion = ((Deferral) deferral.work).expansion();
      // An expansion may have written files for its actions to read.
      for (Work work : expansion) {
        work.needs().forEach(services.files()::expireFile);
      }
      adopt(expansion, deferral, ready);
    } catch (LinkstageException e) {
      fail(deferral, e);
      return;
    }
    checkStaleness(ready);
  }

  /** Queues the stale steps. Finishes the others, and checks the steps that they unblock. */
  private void checkStaleness(List<Step> first) {
    for (List<Step> ready = first; !ready.isEmpty(); ) {
      List<Step> checked = new ArrayList<>(ready.size());
      for (Step step : ready) {
        if (hold(step)) {
          continue;
        }
        try {
          step.reason =
              step.work instanceof Action action ? services.staleness().reason(action) : null;
          checked.add(step);
        } catch (LinkstageException e) {
          fail(step, e);
        }
      }
      ready = dispatch(checked);
    }
  }

  private synchronized List<Step> dispatch(List<Step> checked) {
    List<Step> unblocked = new ArrayList<>();
    if (stopping) {
      return unblocked;
    }
    for (Step step : checked) {
      if (step.work instanceof Deferral) {
        expandable.add(step);
        notifyAll();
      } else if (step.reason == null) {
        upToDate++;
        finish(step, unblocked);
      } else {
        steps.prioritize(step, services.staleness()::weight);
        stale.add(step);
      }
    }
    while (threads < services.options().jobs().size() && threads - busy < stale.size()) {
      workers.start(this::work);
      threads++;
    }
    return unblocked;
  }

  private void work() {
    try {
      while (keepWorker()) {
        services.options().jobs().acquire();
        workOnce();
      }
    } catch (InterruptedException e) {
      onWorkerInterrupted();
    }
  }

  /** Picks a step only after acquiring a job slot, as a more urgent one may arrive meanwhile. */
  private void workOnce() {
    Step step = take();
    try {
      List<Step> unblocked;
      try {
        unblocked = step == null ? List.of() : execute(step);
      } finally {
        services.options().jobs().release();
      }
      checkStaleness(unblocked);
    } catch (InterruptedException e) {
      onWorkerInterrupted();
    } catch (RuntimeException | Error e) {
      fail(step, e);
    } finally {
      idle();
    }
  }

  private List<Step> execute(Step step) throws InterruptedException {
    Action action = (Action) step.work;
    if (services.options().explain()) {
      services.progress().write(Log.Level.INFO, "run " + action.label() + ": " + step.reason);
    }
    announce(action);

    long start = System.currentTimeMillis();
    try {
      services.execution().run(action);
    } catch (LinkstageException e) {
      // Fail before releasing the job slot, so that no other step starts in it.
      fail(step, e);
      return List.of();
    } finally {
      synchronized (this) {
        timeline.add(new Timeline.Entry(action.label(), start, System.currentTimeMillis()));
      }
    }
    List<Step> unblocked = new ArrayList<>();
    finish(step, unblocked);
    return unblocked;
  }

  private synchronized void finish(Step step, List<Step> unblocked) {
    steps.finish(step, unblocked);
    gate.made().accept(step.work.outputs());
  }

  private synchronized void announce(Action action) {
    services.progress().started(++started, steps.wantedActions() - upToDate, action.label());
  }

  private synchronized boolean keepWorker() {
    if (stale.isEmpty()) {
      threads--;
    }
    return !stale.isEmpty();
  }

  private synchronized @Nullable Step take() {
    busy++;
    return stale.poll();
  }

  private synchronized void idle() {
    if (--busy == 0 && stale.isEmpty()) {
      notifyAll();
    }
  }

  /** Handles a worker's interruption, which is normal once the run is stopping. */
  private synchronized void onWorkerInterrupted() {
    if (!stopping) {
      interrupt();
    }
  }

  private synchronized void fail(@Nullable Step step, Throwable cause) {
    failures.add(step == null ? null : step.work, cause);
    if (!services.options().keepGoing() || !(cause instanceof LinkstageException)) {
      stop();
    }
  }

  private synchronized void interrupt() {
    interrupted = true;
    stop();
  }

  private synchronized void stop() {
    stopping = true;
    stale.clear();
    held.clear();
    expandable.clear();
    notifyAll();
  }

  private static int longestFirst(Step a, Step b) {
    return a.priority == b.priority
        ? Integer.compare(a.order, b.order)
        : Long.compare(b.priority, a.priority);
  }
}
