package io.spillway.device.testing;

import io.spillway.device.ReadCallback;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/** The outcome of an asynchronous read. */
public final class FutureRead extends CompletableFuture<byte[]> implements ReadCallback {
  @Override
  public void completed(ByteBuffer bytes) {
    byte[] copy = new byte[bytes.limit()];
    bytes.get(copy);
    complete(copy);
  }

  @Override
  public void failed(IOException cause) {
    completeExceptionally(cause);
  }
}
