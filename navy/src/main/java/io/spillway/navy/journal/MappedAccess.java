package io.spillway.navy.journal;

import java.io.IOException;

/**
 * Turns a fault in a mapped file, which a full volume, a failing drive or truncation can cause,
 * into an exception at the place where it happened.
 *
 * <p>HotSpot skips an access that faults, and throws {@link InternalError} when the thread next
 * comes back from a call into the JVM's runtime. In compiled code that may be much later: under
 * some other lock, or in the user's code. So such a call is made at once, by allocating an array of
 * two dimensions, which no compiler does inline unless the first is a constant.
 */
public final class MappedAccess {
  @SuppressWarnings("FieldCanBeFinal") // it must not be a constant
  private static int none;

  /** Uses a mapped file, and has a result. */
  @FunctionalInterface
  public interface Access<T> {
    T run() throws IOException;
  }

  private MappedAccess() {}

  static void run(Runnable stores) throws IOException {
    call(
        () -> {
          stores.run();
          return true;
        });
  }

  public static <T> T call(Access<T> access) throws IOException {
    try {
      try {
        return access.run();
      } finally {
        var unused = new byte[none][none];
      }
    } catch (InternalError e) {
      throw new IOException("the journal's file could not be read or written", e);
    }
  }
}
