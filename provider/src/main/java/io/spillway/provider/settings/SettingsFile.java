package io.spillway.provider.settings;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Finds and reads a manager's settings file, always as a stream, since it may be inside a jar. */
final class SettingsFile {
  private static final String DEFAULT_RESOURCE = "spillway.properties";
  private static final int MAX_BYTES = 1 << 20;
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final Pattern FILE_NAME =
      Pattern.compile("(?i)\\.(?:properties|xml|ya?ml|conf|json)$");

  private SettingsFile() {}

  /** Returns the file that the URI names or, if it is only a name, the one on the class path. */
  static Optional<URL> locate(@Nullable URI uri, ClassLoader loader) {
    URL named = uri == null ? null : named(uri, loader);
    return Optional.ofNullable(named != null ? named : loader.getResource(DEFAULT_RESOURCE));
  }

  private static @Nullable URL named(URI uri, ClassLoader loader) {
    String scheme = uri.getScheme();
    String rest = uri.getSchemeSpecificPart();
    boolean looksLikeFile = FILE_NAME.matcher(rest).find();
    try {
      if ("classpath".equalsIgnoreCase(scheme)) {
        return resource(rest, loader, uri + " is not on the class path");
      } else if (scheme != null && scheme.length() > 1) {
        return uri.toURL();
      }
      var file = new File(scheme == null ? rest : scheme + ":" + rest); // one letter is a drive
      if (!looksLikeFile && !file.isAbsolute()) {
        return null;
      }
      return file.exists()
          ? file.toURI().toURL()
          : resource(
              rest, loader, file.getAbsolutePath() + " is neither there nor on the class path");
    } catch (MalformedURLException | IllegalArgumentException e) {
      if (looksLikeFile || "jar".equalsIgnoreCase(scheme)) {
        throw new CacheException("Cannot open the settings file " + uri + ": " + e.getMessage(), e);
      }
      return null; // a scheme that opens nothing, such as urn:
    }
  }

  private static URL resource(String name, ClassLoader loader, String ifMissing) {
    URL url = loader.getResource(name.replaceFirst("^/+", ""));
    if (url == null) {
      throw new CacheException("The settings file " + ifMissing);
    }
    return url;
  }

  static FileContents read(URL url, ClassLoader loader) {
    try {
      if (url.getProtocol().equals("file") && isDirectory(url)) {
        throw new CacheException("The settings file " + url + " is a directory");
      }
      URLConnection connection = url.openConnection();
      connection.setUseCaches(false); // or a jar stays open, and is never read afresh
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      try (InputStream in = connection.getInputStream()) {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
          throw new CacheException(
              "The settings file " + url + " is over the limit of " + Sizes.format(MAX_BYTES));
        }
        String text = Text.decode(bytes);
        return Text.trim(text).startsWith("<")
            ? EhcacheXml.read(bytes, url.toString(), loader)
            : FileContents.of(PropertiesSyntax.parse(text, url.toString()));
      }
    } catch (IOException e) {
      String reason = e instanceof FileNotFoundException ? e.getMessage() : e.toString();
      throw new CacheException("Cannot read the settings file " + url + ": " + reason, e);
    }
  }

  /** A directory opens like a file, and reads as the list of what is in it. */
  private static boolean isDirectory(URL url) {
    try {
      return new File(URI.create(url.toString())).isDirectory();
    } catch (IllegalArgumentException notAPlainPath) {
      return false;
    }
  }
}
