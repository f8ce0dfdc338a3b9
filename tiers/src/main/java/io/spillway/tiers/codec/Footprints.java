package io.spillway.tiers.codec;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;

/** How HotSpot lays objects out, and what the JDK's classes hold behind their closed fields. */
final class Footprints {
  static final int REFERENCE = System.getProperty("java.vm.compressedOopsMode") == null ? 8 : 4;

  private static final int HEADER = 12;
  private static final int ARRAY_HEADER = 16;
  private static final int SAMPLED_CHARS = 8;
  private static final long STRING = ofObject(REFERENCE + 6);
  private static final long DATE_AND_TIME = 2 * ofObject(8);
  private static final long CALENDAR_FIELDS = 400;
  private static final Class<?> COPIES = Collections.nCopies(1, 1).getClass();

  private Footprints() {}

  static long ofObject(long fieldBytes) {
    return align(HEADER + fieldBytes);
  }

  static long ofArray(Object array) {
    return ofArray(Array.getLength(array), ofField(array.getClass().getComponentType()));
  }

  private static long ofArray(long length, int elementBytes) {
    return align(ARRAY_HEADER + length * elementBytes);
  }

  static int ofField(Class<?> type) {
    if (!type.isPrimitive()) {
      return REFERENCE;
    } else if (type == long.class || type == double.class) {
      return 8;
    } else if (type == int.class || type == float.class) {
      return 4;
    }
    return type == short.class || type == char.class ? 2 : 1;
  }

  /** Returns, in constant time, the size of a string, box or primitive array, and otherwise 0. */
  static long ofFlat(Object object) {
    if (object instanceof byte[] bytes) {
      return ofArray(bytes.length, 1);
    } else if (object instanceof String text) {
      return ofString(text, 1 + text.length() / SAMPLED_CHARS);
    } else if (object instanceof Long || object instanceof Double) {
      return ofObject(8);
    } else if (object instanceof Integer
        || object instanceof Boolean
        || object instanceof Float
        || object instanceof Short
        || object instanceof Byte
        || object instanceof Character) {
      return ofObject(4);
    } else if (object instanceof UUID) {
      return ofObject(16);
    }
    return object.getClass().isArray() && !(object instanceof Object[]) ? ofArray(object) : 0;
  }

  /** Looks at every {@code stride}th char for one that makes the string take two bytes a char. */
  static long ofString(String text, int stride) {
    for (int i = text.length() - 1; i >= 0; i -= stride) {
      if (text.charAt(i) > 0xFF) {
        return STRING + ofArray(text.length(), 2);
      }
    }
    return STRING + ofArray(text.length(), 1);
  }

  /** Returns what an object of the JDK holds beyond its own fields, other than elements. */
  static long behind(Object object) {
    if (object instanceof BigDecimal number) {
      return number.precision() <= 18 ? 0 : ofObject(24) + behind(number.unscaledValue());
    } else if (object instanceof BigInteger number) {
      return ofArray(number.bitLength() / 32 + 1, 4);
    } else if (object instanceof LocalDateTime) {
      return DATE_AND_TIME;
    } else if (object instanceof ZonedDateTime || object instanceof OffsetDateTime) {
      return ofObject(2L * REFERENCE) + DATE_AND_TIME;
    } else if (object instanceof OffsetTime) {
      return ofObject(8);
    } else if (object instanceof Calendar) {
      return CALENDAR_FIELDS;
    } else if (object instanceof StringBuilder text) {
      return ofArray(text.capacity(), 1);
    } else if (object instanceof StringBuffer text) {
      return ofArray(text.capacity(), 1);
    } else if (object instanceof BitSet bits) {
      return ofArray(bits.size() / 64, 8);
    } else if (object instanceof ByteBuffer buffer) {
      return buffer.isDirect() ? 0 : ofArray(buffer.capacity(), 1);
    } else if (object instanceof URI uri) {
      return 2 * ofString(uri.toString(), 1) + 2 * (STRING + ARRAY_HEADER);
    }
    return 0;
  }

  /** Returns the nodes and tables of one of the JDK's collections, whose capacity is a guess. */
  static long ofStructure(Collection<?> collection) {
    long size = collection.size();
    if (collection instanceof EnumSet || collection.getClass() == COPIES) {
      return 0;
    } else if (isCompact(collection)) {
      return size <= 2 ? 0 : ofArray(collection instanceof List ? size : 2 * size, REFERENCE);
    } else if (collection instanceof Set) {
      long map = ofObject(4L * REFERENCE + 16);
      boolean sorted = collection instanceof SortedSet;
      return map + ofEntries(size, sorted, collection instanceof LinkedHashSet);
    } else if (collection instanceof LinkedList
        || collection instanceof ConcurrentLinkedQueue
        || collection instanceof ConcurrentLinkedDeque) {
      return size * ofObject(3L * REFERENCE);
    }
    return size == 0 ? 0 : ofArray(Math.max(6, size + size / 5), REFERENCE);
  }

  static long ofStructure(Map<?, ?> map) {
    long size = map.size();
    if (map instanceof EnumMap) {
      return ofArray(size, REFERENCE);
    } else if (isCompact(map) || map instanceof IdentityHashMap) {
      return size <= 1 ? 0 : ofArray(4 * size, REFERENCE);
    }
    return ofEntries(size, map instanceof SortedMap, map instanceof LinkedHashMap);
  }

  private static long ofEntries(long size, boolean sorted, boolean linked) {
    long nodes = size * ofObject(4 + (sorted || linked ? 5L : 3L) * REFERENCE);
    long slots = Math.max(16, 2 * Long.highestOneBit(size * 4 / 3));
    return sorted || size == 0 ? nodes : nodes + ofArray(slots, REFERENCE);
  }

  private static boolean isCompact(Object container) {
    String name = container.getClass().getName();
    return name.startsWith("java.util.ImmutableCollections$")
        || name.startsWith("java.util.Collections$Singleton")
        || name.startsWith("java.util.Collections$Empty");
  }

  private static long align(long bytes) {
    return (bytes + 7) & -8L;
  }
}
