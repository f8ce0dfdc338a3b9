package io.spillway.device;

/**
 * What a device has done since it was made. Operations and bytes are the successful transfers to
 * and from the medium, so a read that was widened to the alignment counts at its full width.
 *
 * @param writeErrors failed writes and failed syncs
 */
public record DeviceStats(
    long reads,
    long bytesRead,
    long readErrors,
    Latency readLatency,
    long writes,
    long bytesWritten,
    long writeErrors,
    Latency writeLatency) {}
