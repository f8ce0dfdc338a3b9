package io.spillway.navy;

import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Key;
import io.spillway.navy.engine.Log;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.journal.Checkpoint;
import io.spillway.navy.journal.Journal;
import io.spillway.navy.journal.LogRecord;
import io.spillway.navy.persistence.Catalogue;
import io.spillway.navy.persistence.Doubts;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that a persistent driver keeps across runs, by channel: 0 is the layout, 1 the catalogue, 2
 * the doubts, and then each pair of the layout has two, for its large and its small engine.
 */
final class DurableState {
  private static final Logger LOG = LoggerFactory.getLogger(DurableState.class);

  private static final int LAYOUT = 0;
  private static final int CATALOGUE = 1;
  private static final int DOUBTS = 2;
  private static final int FIRST_PAIR = 3;
  private static final int CHANNELS_PER_PAIR = 2;

  final Pairs pairs;
  final Catalogue catalogue;
  final Doubts doubts = new Doubts();

  /** Starts with nothing stored. */
  DurableState(Pairs pairs) {
    this.pairs = pairs;
    catalogue = new Catalogue(pairs);
  }

  /** Rebuilds the state from a checkpoint and the journal since, or throws if either is damaged. */
  static DurableState recover(
      Pairs.Parts parts, long reservedBytes, Checkpoint checkpoint, Journal journal)
      throws IOException {
    LogRecord first = checkpoint.next();
    if (first == null || first.channel() != LAYOUT || checkpoint.epoch() != journal.epoch()) {
      throw new IOException("the checkpoint and the journal do not belong together");
    }
    Layout earlier = Layout.read(first.payload());
    var state = new DurableState(new Pairs(parts, earlier, reservedBytes));
    Map<Integer, Durable> channels = state.channels(earlier);
    Consumer<LogRecord> replay =
        next -> {
          Durable part = channels.get(next.channel());
          if (part != null) {
            part.replay(next.type(), next.payload());
          }
        };
    for (LogRecord next = checkpoint.next(); next != null; next = checkpoint.next()) {
      replay.accept(next);
    }
    journal.replay(checkpoint.start(), replay);
    channels.values().forEach(Durable::replayed);
    state.conclude(earlier);
    return state;
  }

  void snapshot(IntFunction<Log> out) {
    out.apply(LAYOUT).append(0, pairs.layout().toPayload());
    channels(pairs.layout()).forEach((channel, part) -> part.snapshot(out.apply(channel)));
  }

  void resume(Journal journal) {
    channels(pairs.layout()).forEach((channel, part) -> part.resume(journal.channel(channel)));
  }

  /** The parts by their channels under a layout, leaving out the pairs that have changed since. */
  private Map<Integer, Durable> channels(Layout layout) {
    Map<Integer, Durable> channels = new TreeMap<>(Map.of(CATALOGUE, catalogue, DOUBTS, doubts));
    for (int i = 0; i < layout.places().size(); i++) {
      Layout.Place place = layout.places().get(i);
      int channel = FIRST_PAIR + i * CHANNELS_PER_PAIR;
      if (place.equals(pairs.layout().named(place.name()))) {
        for (Durable engine : pairs.named(place.name()).durables()) {
          channels.put(channel++, engine);
        }
      }
    }
    return channels;
  }

  /** Nothing here is journalled. If it is cut short, the next run does it all again. */
  private void conclude(Layout earlier) {
    Set<String> kept = new HashSet<>();
    for (Layout.Place before : earlier.places()) {
      Layout.Place now = pairs.layout().named(before.name());
      if (before.equals(now)) {
        kept.add(before.name());
      } else {
        LOG.info(
            "The stored entries of engine pair '{}' were dropped: {}",
            before.name(),
            change(before, now));
      }
    }
    catalogue.reopen(kept::contains);
    pairs.all().forEach(EnginePair::correctUsage);
    for (Doubts.Doubt doubt : doubts.open()) {
      Namespace namespace = pairs.namespace(doubt.namespace());
      if (namespace != null) {
        pairs.of(namespace).remove(new AnyKey(doubt.hash(), namespace));
      }
      doubts.settle(doubt);
    }
  }

  private static String change(Layout.Place before, Layout.@Nullable Place now) {
    if (now == null) {
      return "there is no such pair any more";
    }
    return before.geometry().equals(now.geometry())
        ? "it lay beyond the end of the smaller device"
        : "it had " + before.geometry() + ", and now has " + now.geometry();
  }

  /** Stands for every key with a hash. */
  private record AnyKey(long hash, Namespace namespace) implements Key {
    @Override
    public boolean matches(ByteBuffer storedKey) {
      return true;
    }
  }
}
