package dev.linkstage.maven.ahead;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.ExecutionListener;
import org.apache.maven.execution.MavenSession;

/** Tells {@link WorkAhead} where Maven is, and passes every event on to Maven's own listener. */
public final class ReactorEvents extends AbstractMavenLifecycleParticipant {
  @Override
  public void afterProjectsRead(MavenSession session) {
    ExecutionListener next = session.getRequest().getExecutionListener();
    if (next == null || session.getProjects().size() < 2) {
      return;
    }
    Object listener =
        Proxy.newProxyInstance(
            ReactorEvents.class.getClassLoader(),
            new Class<?>[] {ExecutionListener.class},
            (proxy, method, arguments) -> {
              if (arguments != null && arguments[0] instanceof ExecutionEvent event) {
                handle(session, event);
              }
              try {
                return method.invoke(next, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
    session.getRequest().setExecutionListener((ExecutionListener) listener);
  }

  private static void handle(MavenSession session, ExecutionEvent event) {
    if (event.getType() == ExecutionEvent.Type.SessionStarted) {
      WorkAhead.open(session);
      AheadOfRound.register(session);
    } else if (event.getType() == ExecutionEvent.Type.MojoStarted) {
      WorkAhead.of(session)
          .ifPresent(work -> work.aboutToRun(event.getProject(), event.getMojoExecution()));
    } else {
      WorkAhead.of(session).ifPresent(work -> work.on(event.getType(), event.getProject()));
    }
  }
}
