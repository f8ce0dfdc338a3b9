package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AesXtsTest {
  private final AesXts xts =
      new AesXts(
          HexFormat.of()
              .parseHex(
                  "2718281828459045235360287471352662497757247093699959574966967627"
                      + "3141592653589793238462643383279502884197169399375105820974944592"));

  /** The first and last 16 bytes of vectors 10 to 14 in Annex B of IEEE 1619-2007. */
  @ParameterizedTest
  @CsvSource({
    "0xff, 1c3b3a102f770386e4836c99e370cf9b, c4f36ffda9fcea70b9c6e693e148c151",
    "0xffff, 77a31251618a15e6b92d1d66dffe7b50, a4f9e27b42af8100cb9d59cef9645803",
    "0xffffff, e387aaa58ba483afa7e8eb469778317e, 2263a1eef52dd6888c309f5a7d712826",
    "0xffffffff, bf53d2dade78e822a4d949a9bc6766b0, 4c82f335abb152c4a93411373aaa8220",
    "0xffffffffff, 64497e5a831e4a932c09be3e5393376d, d609d273ad5b0d59631c531f6a0a57b9"
  })
  void encrypt_matchesTheStandard(long block, String first, String last)
      throws GeneralSecurityException {
    byte[] clear = new byte[512];
    for (int i = 0; i < clear.length; i++) {
      clear[i] = (byte) i;
    }
    byte[] bytes = clear.clone();

    xts.encrypt(block * 512, ByteBuffer.wrap(bytes));
    assertThat(HexFormat.of().formatHex(bytes)).startsWith(first).endsWith(last);

    xts.decrypt(block * 512, ByteBuffer.wrap(bytes));
    assertThat(bytes).isEqualTo(clear);
  }

  @Test
  void encrypt_manyBlocksAtOnce_isEachByItself() throws GeneralSecurityException {
    byte[] together = DeviceContract.bytes(1, 21 * 512);
    byte[] apart = together.clone();

    xts.encrypt(7 * 512, ByteBuffer.wrap(together));
    for (int at = 0; at < apart.length; at += 512) {
      xts.encrypt(7 * 512 + at, ByteBuffer.wrap(apart, at, 512));
    }

    assertThat(together).isEqualTo(apart);
  }
}
