package io.spillway.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Pointer;
import io.spillway.device.linux.KernelQueue;
import io.spillway.device.linux.Linux;
import io.spillway.device.testing.FutureRead;
import io.spillway.device.testing.Kernel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The answers that a real kernel rarely gives. */
class ReadLoopTest {
  private final ScriptedKernel kernel = new ScriptedKernel();

  @BeforeEach
  void hasNativeAccess() {
    Kernel.assumeHas(IoEngine.IO_URING);
  }

  @Test
  void read_shortAndInterrupted_goesOnFromWhereItStopped() {
    var script = new ArrayDeque<>(List.of(2, -Linux.EINTR, 1, -Linux.EAGAIN, 2));
    kernel.answer = length -> script.remove();
    try (var loop = ReadLoop.start(kernel, 1)) {
      assertThat(read(loop, 10, 5).join()).containsExactly(10, 11, 12, 13, 14);
    }
  }

  @Test
  void read_alwaysToldToTryAgain_failsInTheEnd() {
    kernel.answer = length -> -Linux.EAGAIN;
    try (var loop = ReadLoop.start(kernel, 1)) {
      assertThatThrownBy(read(loop, 0, 1)::join).hasCauseInstanceOf(IOException.class);
    }
    assertThat(kernel.batches).hasSize(ReadLoop.MAX_RETRIES + 1);
  }

  @Test
  void reads_madeWhileTheLoopIsBusy_areBoundedAndGoOutTogether() {
    var busy = new CompletableFuture<Boolean>();
    var goOn = new CompletableFuture<Boolean>();
    kernel.answer = length -> busy.complete(true) && goOn.join() ? 0 : length;
    try (var loop = ReadLoop.start(kernel, 1)) {
      FutureRead last = read(loop, 0, 1);
      busy.join();
      for (int i = 1; i < ReadLoop.MAX_READS; i++) {
        last = read(loop, 0, 1);
      }
      assertThat(loop.tryRead(0, 0, 1, new FutureRead())).isFalse();
      goOn.complete(true);
      last.join();
    }
    assertThat(kernel.batches).startsWith(1, ReadLoop.DEPTH, ReadLoop.DEPTH);
  }

  @Test
  void callback_thatThrows_leavesTheLoopRunning() {
    try (var loop = ReadLoop.start(kernel, 1)) {
      loop.tryRead(
          0,
          0,
          1,
          new ReadCallback() {
            @Override
            public void completed(ByteBuffer bytes) {
              throw new IllegalStateException("expected by the test");
            }

            @Override
            public void failed(IOException cause) {}
          });
      assertThat(read(loop, 7, 1).join()).containsExactly(7);
    }
  }

  @Test
  void queue_thatBreaks_failsItsReadsAndTakesNoMore() {
    kernel.answer =
        length -> {
          throw new IllegalStateException("expected by the test");
        };
    try (var loop = ReadLoop.start(kernel, 1)) {
      assertThatThrownBy(read(loop, 0, 1)::join).hasMessageContaining("has stopped");
      assertThat(loop.tryRead(0, 0, 1, new FutureRead())).isFalse();
    }
  }

  private static FutureRead read(ReadLoop loop, long offset, int length) {
    var read = new FutureRead();
    assertThat(loop.tryRead(0, offset, length, read)).isTrue();
    return read;
  }

  /** A file whose every byte is its offset. */
  private static final class ScriptedKernel implements KernelQueue {
    private record Request(int tag, long offset, long address, int length) {}

    final List<Integer> batches = new ArrayList<>();
    IntUnaryOperator answer = length -> length;
    private final Queue<Request> prepared = new ArrayDeque<>();
    private final Semaphore bell = new Semaphore(0);

    @Override
    public void prepareRead(int tag, int fd, long offset, long address, int length) {
      prepared.add(new Request(tag, offset, address, length));
    }

    @Override
    public boolean poll(Completions completions) {
      int batch = prepared.size();
      for (int i = 0; i < batch; i++) {
        Request request = prepared.remove();
        int result = answer.applyAsInt(request.length);
        for (int at = 0; at < result; at++) {
          new Pointer(request.address).setByte(at, (byte) (request.offset + at));
        }
        completions.completed(request.tag, result);
      }
      return batch > 0 && batches.add(batch);
    }

    @Override
    public void await() {
      bell.acquireUninterruptibly();
    }

    @Override
    public void wake() {
      bell.release();
    }

    @Override
    public void close() {}
  }
}
