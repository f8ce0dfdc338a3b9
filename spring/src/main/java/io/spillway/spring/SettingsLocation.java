package io.spillway.spring;

import java.io.IOException;
import java.net.URI;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.util.StringUtils;

/**
 * The manager's settings file: the one that Boot's property names, or else Hibernate's.
 *
 * @param uri null for the provider's default
 */
record SettingsLocation(@Nullable URI uri, ClassLoader loader) {
  private static final String SPRING = "spring.cache.jcache.config";
  private static final String JPA = "spring.jpa.properties.";

  static SettingsLocation of(Environment environment, ClassLoader loader) {
    String property = SPRING;
    if (!StringUtils.hasText(environment.getProperty(SPRING))
        && HibernateSharing.isOurs(environment.getProperty(JPA + HibernateSharing.PROVIDER))) {
      property = JPA + HibernateSharing.URI;
    }
    String location = environment.getProperty(property, "");
    return new SettingsLocation(
        location.isBlank() ? null : resolve(property, location, loader), loader);
  }

  boolean exists() {
    return uri != null || loader.getResource("spillway.properties") != null;
  }

  /** Whether {@code location}, the value of {@code property}, is this file however it is spelt. */
  boolean isNamedBy(String property, String location) {
    return resolve(property, location, loader).equals(uri);
  }

  private static URI resolve(String property, String location, ClassLoader loader) {
    Resource resource =
        new DefaultResourceLoader(loader)
            .getResource(location.trim().replaceFirst("^classpath:/+", "classpath:"));
    try {
      return resource.getURI();
    } catch (IOException e) {
      throw new CacheException(property + "=" + location + ": " + e.getMessage(), e);
    }
  }
}
