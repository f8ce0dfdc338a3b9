package io.spillway.provider.cache;

import io.spillway.SpillwayConfiguration;
import io.spillway.provider.codec.Marshaller;
import io.spillway.provider.config.Resources;
import io.spillway.provider.config.UserClasses;
import io.spillway.spi.AdmissionPolicy;
import io.spillway.tiers.nvm.ItemAdmission;
import io.spillway.tiers.nvm.RejectFirst;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a configuration's choice of admission policy into the store's. */
final class Admissions {
  private static final Logger LOG = LoggerFactory.getLogger(Admissions.class);

  private Admissions() {}

  /** Makes the user's policy at once, since that can fail, and adapts it once there are codecs. */
  @SuppressWarnings("unchecked") // a class that is named cannot be checked against the types
  static <K, V> Function<Marshaller<K, V>, ItemAdmission> of(
      SpillwayConfiguration<K, V> config, ClassLoader loader, Resources resources) {
    String name = config.getFlashAdmission().orElse("");
    if (name.equals("all") || name.equals("reject-first")) {
      return marshaller -> name.equals("all") ? ItemAdmission.ALL : new RejectFirst();
    }
    AdmissionPolicy<? super K, ? super V> policy =
        config.getFlashAdmissionFactory().isPresent()
            ? resources.create(config.getFlashAdmissionFactory().get())
            : resources.create(
                () ->
                    UserClasses.instantiate(
                        name,
                        AdmissionPolicy.class,
                        loader,
                        "admission policy",
                        "all, reject-first"));
    return marshaller -> adapt(policy, marshaller);
  }

  private static <K, V> ItemAdmission adapt(
      AdmissionPolicy<? super K, ? super V> policy, Marshaller<K, V> marshaller) {
    var warned = new AtomicBoolean();
    return candidate -> {
      try {
        V value = marshaller.loadValue(candidate.stored());
        return value == null
            || policy.admit(marshaller.loadKey(candidate.key()), value, candidate.hits() > 0);
      } catch (RuntimeException e) {
        if (!warned.getAndSet(true)) {
          LOG.warn("An admission policy failed; entries that it fails on are admitted", e);
        }
        return true;
      }
    };
  }
}
