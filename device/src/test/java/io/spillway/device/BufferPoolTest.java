package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BufferPoolTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 16_384, 16_385, 1 << 20})
  void acquire_afterAnUntidyUser_isResetAndAligned(int bytes) {
    ByteBuffer used = BufferPool.acquire(bytes);
    BufferPool.release(used.order(ByteOrder.BIG_ENDIAN).clear().position(9));

    ByteBuffer buffer = BufferPool.acquire(bytes);
    assertThat(buffer).isSameAs(used);
    assertThat(buffer.position()).isZero();
    assertThat(buffer.limit()).isEqualTo(bytes);
    assertThat(buffer.order()).isEqualTo(ByteOrder.LITTLE_ENDIAN);
    assertThat(buffer.alignmentOffset(0, 4096)).isZero();
    BufferPool.release(buffer);
  }

  @Test
  void acquire_tooLarge_givesAHeapBuffer() {
    ByteBuffer buffer = BufferPool.acquire(2 << 20);
    assertThat(buffer.isDirect()).isFalse();
    assertThat(buffer.remaining()).isEqualTo(2 << 20);
    assertThat(buffer.order()).isEqualTo(ByteOrder.LITTLE_ENDIAN);
  }

  @Test
  void pool_isBounded_andLendsEachBufferOnce() {
    List<ByteBuffer> all = drainPool();
    try {
      assertThat(all.stream().mapToLong(ByteBuffer::capacity).sum()).isLessThan(13 << 20);
      for (int i = 0; i < all.size(); i++) {
        all.get(i).putInt(0, i);
      }
      for (int i = 0; i < all.size(); i++) {
        assertThat(all.get(i).getInt(0)).isEqualTo(i);
      }
      BufferPool.release(BufferPool.allocateAligned(all.get(0).capacity()));
      assertThat(drainPool()).isEmpty();
    } finally {
      CompletableFuture.runAsync(() -> all.forEach(BufferPool::release)).join();
    }
    List<ByteBuffer> again = drainPool();
    again.forEach(BufferPool::release);
    assertThat(again).hasSameSizeAs(all);
  }

  static List<ByteBuffer> drainPool() {
    var taken = new ArrayList<ByteBuffer>();
    for (var buffer = BufferPool.acquire(8); buffer.isDirect(); buffer = BufferPool.acquire(8)) {
      taken.add(buffer);
    }
    return taken;
  }
}
