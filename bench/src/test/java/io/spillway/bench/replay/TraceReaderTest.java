package io.spillway.bench.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class TraceReaderTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void read_untidyText_keepsEachKeysFirstSizeClamped(boolean zipped) throws IOException {
    String text = "\uFEFF7 100\r\n\r\n  -8\t0 \r\n7 999\n9 5000000000";

    Trace trace = read(zipped ? gzip(text) : text.getBytes(UTF_8));

    assertThat(trace.name()).isEqualTo("shop");
    assertThat(trace.requests()).isEqualTo(4);
    assertThat(IntStream.range(0, trace.items()).mapToLong(trace::key))
        .containsExactly(7L, -8L, 9L);
    assertThat(IntStream.range(0, trace.items()).map(trace::valueBytes))
        .containsExactly(100, 16, 1 << 20);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x 5 | the key is not a whole number",
        "9223372036854775808 5 | the key is not a whole number",
        "2 1.5 | the size is not a whole number",
        "2 -1 | the size is negative",
        "2 | either every line has a size",
        "2 3 4 | a line is"
      })
  void read_badLine_namesIt(String line, String cause) {
    assertThatIOException()
        .isThrownBy(() -> read(("1 5\n\n" + line + "\n").getBytes(UTF_8)))
        .withMessageContaining("shop.txt: line 3, '" + line + "': " + cause);
  }

  @Test
  void read_noRequests_saysSo() {
    assertThatIOException()
        .isThrownBy(() -> read(new byte[0]))
        .withMessageContaining("no requests");
  }

  @Test
  void read_truncatedGzip_saysSo() throws IOException {
    byte[] whole = gzip("1\n2\n3\n");

    assertThatIOException()
        .isThrownBy(() -> read(Arrays.copyOf(whole, 14)))
        .withMessageContaining("cut short");
  }

  @Test
  void read_noSizes_letsATenthOfTheKeysFill128Megabytes() throws IOException {
    var text = new StringBuilder();
    IntStream.range(0, 10_240).forEach(key -> text.append(key).append('\n'));

    Trace trace = read(text.toString().getBytes(UTF_8));

    assertThat(Mode.HEAP.size(trace, 1)).isEqualTo(new Size(1_024, 0));
    assertThat(Mode.TIERED.size(trace, 1)).isEqualTo(new Size(51, 128 << 20));
    assertThat(Mode.RIPQ.size(trace, 0.5)).isEqualTo(new Size(1, 64 << 20));
  }

  private Trace read(byte[] bytes) throws IOException {
    return TraceReader.read(Files.write(directory.resolve("shop.txt"), bytes), null);
  }

  private static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
