package io.spillway.navy.persistence;

import io.spillway.navy.engine.Log;
import io.spillway.navy.engine.Usage;
import io.spillway.navy.journal.Payloads;
import java.nio.ByteBuffer;

/**
 * A persistent cache's line in the catalogue.
 *
 * <pre>
 * | birth (4) | namespace (4) | state (8) | small usage | large usage | name | pair | label |
 * </pre>
 *
 * @param birth its first namespace, which tells it from an earlier cache of the same name
 * @param state a word that is its owner's to use
 * @param label lines of "what: value" that must all stay the same for its entries to be kept
 */
public record StoredCache(
    String name,
    String pair,
    String label,
    int birth,
    int namespace,
    long state,
    Usage.Figures small,
    Usage.Figures large) {

  static StoredCache read(ByteBuffer in) {
    int birth = in.getInt();
    int namespace = in.getInt();
    long state = in.getLong();
    Usage.Figures small = readUsage(in);
    Usage.Figures large = readUsage(in);
    String name = Payloads.getString(in);
    String pair = Payloads.getString(in);
    return new StoredCache(
        name, pair, Payloads.getString(in), birth, namespace, state, small, large);
  }

  ByteBuffer toPayload() {
    ByteBuffer out = Log.payload(64 + Payloads.maxBytes(name, pair, label));
    out.putInt(birth).putInt(namespace).putLong(state);
    writeUsage(small, out);
    writeUsage(large, out);
    return Payloads.putString(Payloads.putString(Payloads.putString(out, name), pair), label);
  }

  StoredCache withState(long newState) {
    return new StoredCache(name, pair, label, birth, namespace, newState, small, large);
  }

  StoredCache withContents(int id, Usage.Figures newSmall, Usage.Figures newLarge) {
    return new StoredCache(name, pair, label, birth, id, state, newSmall, newLarge);
  }

  private static Usage.Figures readUsage(ByteBuffer in) {
    return new Usage.Figures(in.getLong(), in.getLong(), in.getLong());
  }

  private static void writeUsage(Usage.Figures usage, ByteBuffer out) {
    out.putLong(usage.entries()).putLong(usage.weight()).putLong(usage.bytes());
  }
}
