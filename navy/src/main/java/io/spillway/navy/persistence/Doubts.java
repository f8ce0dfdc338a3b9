package io.spillway.navy.persistence;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Log;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keys whose items must not survive a crash, although the engines still have them or are about to:
 * a remove is queued, or the user's writer is running. Recovery removes everything with the hash of
 * a doubt that was never settled. There are no more of them than queued removes and writing
 * threads.
 *
 * <pre>
 * RAISED:  | id (8) | hash (8) | namespace (4) |
 * SETTLED: | id (8) |
 * </pre>
 */
public final class Doubts implements Durable {
  private static final int RAISED = 0;
  private static final int SETTLED = 1;

  /** A key in doubt. */
  public record Doubt(long id, long hash, int namespace) {}

  @GuardedBy("this")
  private final Map<Long, Doubt> open = new HashMap<>();

  @GuardedBy("this")
  private Log journal = Log.NONE;

  @GuardedBy("this")
  private long lastId;

  public synchronized Doubt raise(Key key) {
    var doubt = new Doubt(++lastId, key.hash(), key.namespace().id());
    open.put(doubt.id, doubt);
    write(doubt, journal);
    return doubt;
  }

  public synchronized void settle(Doubt doubt) {
    open.remove(doubt.id);
    journal.append(SETTLED, Log.payload(Long.BYTES).putLong(doubt.id));
  }

  public synchronized List<Doubt> open() {
    return List.copyOf(open.values());
  }

  @Override
  public void snapshot(Log out) {
    open().forEach(doubt -> write(doubt, out));
  }

  @Override
  public synchronized void replay(int type, ByteBuffer payload) {
    long id = payload.getLong();
    if (type == RAISED) {
      open.put(id, new Doubt(id, payload.getLong(), payload.getInt()));
    } else {
      open.remove(id);
    }
    lastId = Math.max(lastId, id);
  }

  @Override
  public synchronized void resume(Log log) {
    journal = log;
  }

  private static void write(Doubt doubt, Log out) {
    out.append(
        RAISED, Log.payload(20).putLong(doubt.id).putLong(doubt.hash).putInt(doubt.namespace));
  }
}
