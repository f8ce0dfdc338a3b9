package io.spillway.provider.settings;

import io.spillway.device.IoOptions;
import io.spillway.navy.NavyConfig;
import java.nio.file.Path;

/**
 * A manager's device and how it is cut into engine pairs.
 *
 * @param directory where the flash file goes; absolute, and it may not exist yet
 * @param sizeBytes the whole device, which the pairs fit into
 * @param io how the files are read and written
 * @param volume the paths, and the wrappers around them
 * @param navy the pairs and the driver's tuning
 */
public record FlashSettings(
    Path directory, long sizeBytes, IoOptions io, VolumeSettings volume, NavyConfig navy) {}
