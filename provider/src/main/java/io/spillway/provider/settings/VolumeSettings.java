package io.spillway.provider.settings;

import io.spillway.device.volume.Volume;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a device is made of, and what it is wrapped in.
 *
 * @param paths absolute; none for one file in the directory
 * @param format whether paths that hold other data may be taken over
 * @param maxWriteBytes 0 if writes are not cut
 * @param encryption {@link #NO_ENCRYPTION}, {@link #RANDOM_KEY} or a class name; the first if there
 *     is a key file
 */
public record VolumeSettings(
    List<Path> paths,
    int stripeBytes,
    boolean format,
    int maxWriteBytes,
    @Nullable Path keyFile,
    String encryption) {
  public static final String NO_ENCRYPTION = "none";
  public static final String RANDOM_KEY = "random-key";

  static VolumeSettings of(Rules rules) {
    var volume =
        new VolumeSettings(
            rules.valueOrDefault(Keys.PATHS),
            Math.toIntExact(rules.valueOrDefault(Keys.STRIPE_SIZE)),
            rules.valueOrDefault(Keys.FORMAT),
            Math.toIntExact(rules.valueOrDefault(Keys.MAX_WRITE_SIZE)),
            rules.value(Keys.ENCRYPTION_KEY_FILE).map(Path::toAbsolutePath).orElse(null),
            rules.value(Keys.ENCRYPTION).orElse(NO_ENCRYPTION));
    volume.checkPaths(rules);
    rules.find(Keys.ENCRYPTION).ifPresent(rule -> checkEncryption(rule, rules));
    return volume;
  }

  /** The size of the device, which is all of the drives unless it is set. */
  long deviceBytes(Rules rules) {
    if (paths.isEmpty() || rules.find(Keys.FLASH_SIZE).isPresent()) {
      return rules.valueOrDefault(Keys.FLASH_SIZE);
    }
    Setting setting = rules.find(Keys.PATHS).orElseThrow().source();
    try {
      OptionalLong capacity = Volume.capacityBytes(paths, stripeBytes);
      if (capacity.equals(OptionalLong.of(0))) {
        throw setting.refused(
            "a drive is too small for one stripe of " + Sizes.format(stripeBytes));
      }
      return capacity.orElseGet(Keys.FLASH_SIZE::defaultValue);
    } catch (IOException e) {
      throw setting.refused(String.valueOf(e.getMessage()));
    }
  }

  boolean isEncrypted() {
    return keyFile != null || !encryption.equals(NO_ENCRYPTION);
  }

  private void checkPaths(Rules rules) {
    if (paths.isEmpty() && (format || rules.find(Keys.STRIPE_SIZE).isPresent())) {
      Key<?> idle = format ? Keys.FORMAT : Keys.STRIPE_SIZE;
      throw rules.find(idle).orElseThrow().source().refused("this needs spillway.flash.paths");
    }
    Path directory =
        rules.value(Keys.DIRECTORY).map(path -> path.toAbsolutePath().normalize()).orElse(null);
    for (Path path : paths) {
      if (directory != null
          && directory.equals(path.normalize().getParent())
          && String.valueOf(path.getFileName()).startsWith("spillway.")) {
        throw rules
            .find(Keys.PATHS)
            .orElseThrow()
            .source()
            .refused("in spillway.directory, names like " + path.getFileName() + " are taken");
      }
    }
  }

  private static void checkEncryption(Rule<String> rule, Rules rules) {
    Rule<Path> keyFile = rules.find(Keys.ENCRYPTION_KEY_FILE).orElse(null);
    if (keyFile != null) {
      throw rule.source().refused("the key is also given by " + keyFile + ". Keep one of them");
    }
    if (rule.value().equals(RANDOM_KEY)
        && rules.all(Keys.PERSISTENT).stream().anyMatch(Rule::value)) {
      throw rule.source()
          .refused(
              "no later run could read a persistent cache. Set spillway.flash.encryption-key-file"
                  + " instead");
    }
  }
}
