package io.spillway.tiers.codec;

/** A key or value could not be written, read or copied. The message names the class at fault. */
public final class CodecException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CodecException(String message) {
    super(message);
  }

  private CodecException(String message, Throwable cause) {
    super(message, cause);
  }

  /**
   * Wraps whatever a serializer, or a user's class under it, threw. Only a failure of the JVM
   * itself, such as a full heap, is thrown on as it is.
   */
  static CodecException of(String what, Throwable cause) {
    if (cause instanceof VirtualMachineError fatal && !(cause instanceof StackOverflowError)) {
      throw fatal;
    }
    return cause instanceof CodecException known
        ? known
        : new CodecException(what + ": " + cause, cause);
  }
}
