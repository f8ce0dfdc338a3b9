package io.spillway.navy.journal;

import java.nio.ByteBuffer;

/**
 * A record that has been read back and verified.
 *
 * @param channel which durable part wrote it
 */
public record LogRecord(int channel, int type, ByteBuffer payload) {}
