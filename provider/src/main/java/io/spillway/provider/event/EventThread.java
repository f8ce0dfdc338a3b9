package io.spillway.provider.event;

/** A thread that delivers events. It never waits for room in a queue, as it may be the consumer. */
public final class EventThread extends Thread {
  /** Creates a thread that inherits no thread-local values from whoever happened to start it. */
  public EventThread(Runnable task, String name) {
    super(null, task, name, 0, false);
  }
}
