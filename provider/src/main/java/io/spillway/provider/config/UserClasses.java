package io.spillway.provider.config;

import java.lang.reflect.InvocationTargetException;
import javax.cache.CacheException;

/** Makes the objects that settings name by their class. */
public final class UserClasses {
  private UserClasses() {}

  /**
   * Returns a new instance of the named class.
   *
   * @param what the setting, for the error
   * @param builtIn the other values that it takes, for the error
   */
  public static <T> T instantiate(
      String className, Class<T> type, ClassLoader loader, String what, String builtIn) {
    try {
      return Class.forName(className, false, loader)
          .asSubclass(type)
          .getConstructor()
          .newInstance();
    } catch (InvocationTargetException e) {
      throw new CacheException(
          "Cannot use %s '%s': its constructor threw %s".formatted(what, className, e.getCause()),
          e);
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new CacheException(
          "Cannot use %s '%s': it must be %s, or a public class that implements %s and has a public constructor without arguments"
              .formatted(what, className, builtIn, type.getName()),
          e);
    }
  }
}
