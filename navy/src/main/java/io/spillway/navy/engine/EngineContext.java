package io.spillway.navy.engine;

import io.spillway.navy.scheduler.JobScheduler;
import java.time.InstantSource;
import java.util.random.RandomGenerator;

/**
 * What the engines of one pair share.
 *
 * @param random for use while an engine is being built; it is not thread-safe
 */
public record EngineContext(
    Namespaces namespaces,
    Losses losses,
    JobScheduler scheduler,
    InstantSource clock,
    RandomGenerator random) {}
