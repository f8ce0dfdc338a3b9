package io.spillway.navy;

import io.spillway.navy.engine.Log;
import io.spillway.navy.engine.Range;
import io.spillway.navy.journal.Payloads;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where each engine pair lies on the device. It is the first record of a checkpoint:
 *
 * <pre>
 * | pairs (4) | then for each: name | geometry | ranges (4) | then for each: start (8) | size (8) |
 * </pre>
 */
record Layout(List<Place> places) {
  static final Layout NONE = new Layout(List.of());

  /** One pair's place. Its items can be read back for as long as all of this stays the same. */
  record Place(String name, String geometry, List<Range> ranges) {}

  /**
   * Lays these pairs out in the space. One whose geometry is unchanged stays where this layout has
   * it, and the others are fitted into what is left.
   */
  Layout changeTo(List<PairConfig> pairs, Range space) {
    List<Range> taken = new ArrayList<>();
    for (PairConfig pair : pairs) {
      Place kept = keep(pair, space);
      taken.addAll(kept == null ? List.of() : kept.ranges);
    }
    List<Range> free = gaps(taken, space);
    List<Place> changed = new ArrayList<>();
    long used = 0;
    for (PairConfig pair : pairs) {
      Place place = keep(pair, space);
      if (place == null) {
        place = new Place(pair.name(), pair.geometry(), Range.slice(free, used, pair.usedBytes()));
        used += pair.usedBytes();
      }
      if (Range.totalBytes(place.ranges) < pair.usedBytes()) {
        throw new IllegalArgumentException(
            "Engine pair '%s' does not fit on a device of %d bytes"
                .formatted(pair.name(), space.sizeBytes()));
      }
      changed.add(place);
    }
    return new Layout(changed);
  }

  @Nullable Place named(String name) {
    return places.stream().filter(place -> place.name.equals(name)).findFirst().orElse(null);
  }

  static Layout read(ByteBuffer in) {
    List<Place> places = new ArrayList<>();
    for (int i = in.getInt(); i > 0; i--) {
      String name = Payloads.getString(in);
      String geometry = Payloads.getString(in);
      List<Range> ranges = new ArrayList<>();
      for (int j = in.getInt(); j > 0; j--) {
        ranges.add(new Range(in.getLong(), in.getLong()));
      }
      places.add(new Place(name, geometry, ranges));
    }
    return new Layout(places);
  }

  ByteBuffer toPayload() {
    int bytes = Integer.BYTES;
    for (Place place : places) {
      bytes += Payloads.maxBytes(place.name, place.geometry) + 16 * (place.ranges.size() + 1);
    }
    ByteBuffer out = Log.payload(bytes).putInt(places.size());
    for (Place place : places) {
      Payloads.putString(Payloads.putString(out, place.name), place.geometry);
      out.putInt(place.ranges.size());
      place.ranges.forEach(range -> out.putLong(range.startBytes()).putLong(range.sizeBytes()));
    }
    return out;
  }

  private @Nullable Place keep(PairConfig pair, Range space) {
    Place old = named(pair.name());
    boolean isKept =
        old != null
            && old.geometry.equals(pair.geometry())
            && old.ranges.stream()
                .allMatch(
                    r -> r.startBytes() >= space.startBytes() && r.endBytes() <= space.endBytes());
    return isKept ? old : null;
  }

  private static List<Range> gaps(List<Range> taken, Range space) {
    List<Range> gaps = new ArrayList<>();
    long at = space.startBytes();
    taken.sort(Comparator.comparingLong(Range::startBytes));
    for (Range range : taken) {
      gaps.add(new Range(at, range.startBytes() - at));
      at = range.endBytes();
    }
    gaps.add(new Range(at, space.endBytes() - at));
    return gaps;
  }
}
