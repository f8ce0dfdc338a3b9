package io.spillway.bench.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntPredicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ExactTest {
  /** A letter weighs 1 and a digit its value. In the outcome, + is a hit. */
  @ParameterizedTest(name = "{0}: {4}")
  @CsvSource({
    "LRU,  3, abcadab,        ---+-+-,        a hit refreshes",
    "LRU,  3, aaabcda,        -++----,        a scan flushes",
    "LRU,  3, abc2cb,         ----+-,         a heavy item evicts several",
    "LRU,  3, a44a,           ---+,           what cannot fit evicts nothing",
    "SLRU, 3, aabcdea,        -+----+,        a hit outlasts a scan",
    "SLRU, 3, abcabc,         ---+++,         the lowest segment uses spare room",
    "SLRU, 3, aabbcdba,       -+-+--+-,       a full segment demotes its oldest",
    "SLRU, 3, aaabbccdeab,    -++-+-+--+-,    two hits outrank one",
    "SLRU, 3, aa33a,          -+-+-,          upper segments yield to a heavy item",
    "GDSF, 4, a3ba3,          ---+-,          the heavy item goes first",
    "GDSF, 2, aaabcda,        -++---+,        frequency outlasts a short scan",
    "GDSF, 2, aaaaaabcdea,    -+++++-----,    frequency is capped and ages",
    "GDSF, 3, a44a,           ---+,           what cannot fit evicts nothing"
  })
  void request_followsTheAlgorithm(
      Exact algorithm, long capacity, String requests, String expected, String rule) {
    IntPredicate cache = algorithm.open(capacity, item -> Character.isDigit(item) ? item - '0' : 1);

    var outcome = new StringBuilder();
    requests.chars().forEach(item -> outcome.append(cache.test(item) ? '+' : '-'));

    assertThat(outcome).as(rule).hasToString(expected);
  }
}
