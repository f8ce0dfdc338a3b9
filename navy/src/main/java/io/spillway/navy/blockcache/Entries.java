package io.spillway.navy.blockcache;

import io.spillway.device.BufferPool;
import io.spillway.navy.engine.EntryLayout;
import io.spillway.navy.engine.Extent;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import io.spillway.navy.engine.Losses;
import io.spillway.navy.engine.Namespace;
import io.spillway.navy.engine.Prefetched;
import io.spillway.navy.index.Index;
import io.spillway.navy.index.Location;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads and unindexes entries, with no lock against the reclaimer.
 *
 * <pre>
 * Reader:    R1 note the newest sequence, R2 ask the index, R3 read the region's sequence,
 *            R4 read the bytes and verify them against that sequence.
 * Reclaimer: C1 unindex or move all of a region's entries. Then an appender: C2 raise its
 *            sequence, C3 overwrite it.
 * </pre>
 *
 * If R3 is no newer than R1, the region's life began before R2, after every location of its former
 * lives had left the index; so the location belongs to this life. Otherwise the reader starts over.
 * If C3 gets in before R4, the checksum fails, since it is salted with the sequence. The reader
 * then sees that the sequence has moved, and starts over rather than call it damage.
 */
final class Entries {
  private static final int MAX_ATTEMPTS = 64;

  private enum Outcome {
    WANTED,
    UNWANTED,
    MOVED
  }

  private final Extent extent;
  private final Index index;
  private final Regions regions;
  private final Losses losses;

  Entries(Extent extent, Index index, Regions regions, Losses losses) {
    this.extent = extent;
    this.index = index;
    this.regions = regions;
    this.losses = losses;
  }

  /**
   * Shows the predicate the items under a hash's prefix that may be the namespace's, some perhaps
   * twice, until it wants one. What cannot be read is unindexed.
   *
   * @return the wanted item's location, or {@link Location#NONE}
   */
  long search(long hash, Namespace namespace, Predicate<Item> wants) {
    return search(hash, namespace, Prefetched.NONE, wants);
  }

  long search(long hash, Namespace namespace, Prefetched prefetched, Predicate<Item> wants) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      long newestSequence = regions.newestSequence();
      boolean moved = false;
      for (long location : index.find(hash)) {
        Outcome outcome = inspect(hash, location, newestSequence, namespace, prefetched, wants);
        if (outcome == Outcome.WANTED) {
          return location;
        }
        moved |= outcome == Outcome.MOVED;
      }
      if (!moved) {
        return Location.NONE;
      }
    }
    losses.add(Loss.NO_SPACE, unindexAll(hash, namespace)); // regions turn over faster than a read
    return Location.NONE;
  }

  /** Starts to read the first entry that a search would, if all of it is on the device. */
  boolean prefetch(long hash, Consumer<Prefetched> then) {
    long[] locations = index.find(hash);
    if (locations.length == 0) {
      return false;
    }
    Region region = regions.of(locations[0]);
    long offset = Location.offset(locations[0]);
    long bytes = bytesToRead(region, locations[0]);
    WriteBuffer buffer = region.buffer;
    return bytes > 0
        && (buffer == null || !buffer.holdsEnd(region, offset + bytes))
        && extent.prefetch(offset, (int) bytes, then);
  }

  /** Returns false if the entry has moved or gone meanwhile. */
  boolean unindex(long hash, long location, @Nullable Namespace owner) {
    return died(index.remove(hash, location), owner);
  }

  /** Unindexes everything under a hash's prefix, chasing what moves, and returns how much. */
  int unindexAll(long hash, Namespace owner) {
    int count = 0;
    for (boolean chase = true; chase; ) {
      chase = false;
      for (long location : index.find(hash)) {
        if (unindex(hash, location, owner)) {
          count++;
        } else {
          chase = true;
        }
      }
    }
    return count;
  }

  /**
   * Points the index at a new copy, or returns false if the old one has moved or gone meanwhile.
   */
  boolean replace(long hash, long from, long to, @Nullable Namespace owner) {
    return died(index.replace(hash, from, to), owner);
  }

  /** Accounts for what the index has just given up, if anything. */
  private boolean died(long location, @Nullable Namespace owner) {
    if (location == Location.NONE) {
      return false;
    }
    regions.unindexed(location);
    if (owner != null) {
      owner.large().subtract(Location.weight(location));
    }
    return true;
  }

  /** Unindexes and counts an entry that could not be read back. */
  boolean discard(long hash, long location, @Nullable Namespace owner, boolean wasRead) {
    boolean isCorrupt = wasRead && !regions.of(location).writeFailed;
    if (!unindex(hash, location, owner)) {
      return false;
    }
    losses.add(isCorrupt ? Loss.CORRUPT : Loss.IO_ERROR);
    return true;
  }

  private Outcome inspect(
      long hash,
      long location,
      long newestSequence,
      Namespace namespace,
      Prefetched prefetched,
      Predicate<Item> wants) {
    Region region = regions.of(location);
    long sequence = region.sequence;
    long offset = Location.offset(location);
    long bytes = bytesToRead(region, location);
    boolean mayHold = region.mayHold(namespace.id());
    if (sequence > newestSequence || bytes <= 0 || region.sequence != sequence) {
      return Outcome.MOVED;
    }
    if (!mayHold) {
      return Outcome.UNWANTED;
    }
    ByteBuffer ahead = prefetched.at(extent, offset);
    Item known = ahead == null ? null : EntryLayout.verify(ahead, 0, sequence, offset);
    if (known != null) {
      return wants.test(known) ? Outcome.WANTED : Outcome.UNWANTED;
    }
    ByteBuffer buffer = BufferPool.acquire((int) bytes);
    try {
      boolean wasRead = read(region, offset, buffer);
      Item item = wasRead ? EntryLayout.verify(buffer, 0, sequence, offset) : null;
      if (item != null) {
        return wants.test(item) ? Outcome.WANTED : Outcome.UNWANTED;
      }
      boolean isLost = region.sequence == sequence && discard(hash, location, namespace, wasRead);
      return isLost ? Outcome.UNWANTED : Outcome.MOVED;
    } finally {
      BufferPool.release(buffer);
    }
  }

  private static long bytesToRead(Region region, long location) {
    return Math.min(Location.weight(location), region.endBytes() - Location.offset(location));
  }

  private boolean read(Region region, long offset, ByteBuffer into) {
    int bytes = into.limit();
    WriteBuffer buffer = region.buffer;
    int onDevice = buffer == null ? bytes : buffer.copy(region, offset, into);
    boolean wasRead = onDevice == 0 || extent.read(offset, into.limit(onDevice));
    into.limit(bytes).position(0);
    return wasRead;
  }
}
