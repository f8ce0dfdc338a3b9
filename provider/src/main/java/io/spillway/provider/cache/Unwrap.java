package io.spillway.provider.cache;

/** JCache's {@code unwrap}. */
public final class Unwrap {
  private Unwrap() {}

  /** Returns {@code object} as a {@code type}, or throws {@link IllegalArgumentException}. */
  public static <T> T as(Class<T> type, Object object) {
    if (!type.isInstance(object)) {
      throw new IllegalArgumentException(
          "A " + object.getClass().getName() + " is not a " + type.getName());
    }
    return type.cast(object);
  }
}
