package io.spillway.bench.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads text, plain or gzip, with one request on a line: {@code key} or {@code key size}. */
final class TraceReader {
  private static final Pattern BLANKS = Pattern.compile("\\s+");
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final long BYTES_OF_A_TENTH = 128 << 20;
  private static final int QUOTED_CHARS = 60;

  private final Map<Long, Integer> items = new HashMap<>();
  private final IntStream.Builder requests = IntStream.builder();
  private final LongStream.Builder keys = LongStream.builder();
  private final IntStream.Builder sizes = IntStream.builder();
  private boolean hasSizes;

  private TraceReader() {}

  /**
   * Reads a whole trace. A key keeps its first size.
   *
   * @param valueBytes the size in a trace that has none; if null, a tenth of the keys fill 128 MiB
   * @throws IOException with a message for the user, which names the file and any bad line
   */
  static Trace read(Path file, @Nullable Integer valueBytes) throws IOException {
    if (!Files.exists(file)) {
      throw new IOException(file + ": there is no such file");
    }
    var reader = new TraceReader();
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file));
        var lines = new BufferedReader(new InputStreamReader(unzipped(in), UTF_8))) {
      reader.addAll(lines);
    } catch (EOFException e) {
      throw new IOException(file + ": the gzip data is cut short", e);
    } catch (IOException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
    return reader.build(
        file.getFileName().toString().replaceFirst("(\\.txt)?(\\.gz)?$", ""), valueBytes);
  }

  private static InputStream unzipped(InputStream in) throws IOException {
    in.mark(2);
    int magic = in.read() | (in.read() << 8);
    in.reset();
    return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in, 1 << 16) : in;
  }

  private void addAll(BufferedReader lines) throws IOException {
    long number = 1;
    for (String line; (line = lines.readLine()) != null; number++) {
      String text = (line.startsWith(BYTE_ORDER_MARK) ? line.substring(1) : line).strip();
      try {
        if (!text.isEmpty()) {
          add(BLANKS.split(text, -1));
        }
      } catch (IllegalArgumentException e) {
        String start =
            text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
        throw new IOException(
            "line %s, '%s': %s"
                .formatted(number, start.replaceAll("\\p{Cntrl}", " "), e.getMessage()),
            e);
      }
    }
    if (items.isEmpty()) {
      throw new IOException("there are no requests in it");
    }
  }

  private void add(String[] fields) {
    require(fields.length <= 2, "a line is 'key' or 'key size'");
    if (items.isEmpty()) {
      hasSizes = fields.length == 2;
    }
    long key = number(fields[0], "key");
    require(hasSizes == (fields.length == 2), "either every line has a size, or none");
    long size = hasSizes ? number(fields[1], "size") : 0;
    require(size >= 0, "the size is negative");
    Integer known = items.putIfAbsent(key, items.size());
    if (known == null) {
      keys.add(key);
      sizes.add(clamp(size));
    }
    requests.add(known == null ? items.size() - 1 : known);
  }

  private Trace build(String name, @Nullable Integer valueBytes) {
    int[] bytes = sizes.build().toArray();
    if (!hasSizes) {
      Arrays.fill(
          bytes,
          valueBytes == null
              ? clamp(BYTES_OF_A_TENTH / Math.max(1, bytes.length / 10))
              : valueBytes);
    }
    return new Trace(name, requests.build().toArray(), keys.build().toArray(), bytes);
  }

  private static int clamp(long bytes) {
    return (int) Math.max(Trace.MIN_VALUE_BYTES, Math.min(Trace.MAX_VALUE_BYTES, bytes));
  }

  private static long number(String field, String what) {
    try {
      return Long.parseLong(field);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "the " + what + " is not a whole number that fits a signed long", e);
    }
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
