package io.spillway.navy.engine;

import java.nio.ByteBuffer;

/**
 * State in memory that is rebuilt from a checkpoint and the journal since.
 *
 * <p>A checkpoint is taken while changes go on, so it may already show some of the changes that are
 * replayed on top of it. Two rules make that harmless. A record states a result rather than a
 * difference, so the last one for anything wins. And a change is made before its record, or with it
 * under a lock that the snapshot takes too, so no change is both before the checkpoint's start in
 * the journal and missing from it.
 */
public interface Durable {

  /** Writes records from which the present state can be rebuilt. */
  void snapshot(Log out);

  /** Applies one record. Any runtime exception means damage, and so a cold start. */
  void replay(int type, ByteBuffer payload);

  /** Called after the last record, to work out whatever follows from them. */
  default void replayed() {}

  /** Journals every change from now on. */
  void resume(Log journal);
}
