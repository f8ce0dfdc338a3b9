package io.spillway.spring;

import java.util.Properties;
import java.util.function.Consumer;
import org.springframework.cache.CacheManager;

/** The application's customizer beans, whichever package its version of Boot has them in. */
record Customizers(
    Consumer<Properties> properties,
    Consumer<javax.cache.CacheManager> jcacheManager,
    Consumer<CacheManager> springManager) {}
