package io.spillway.navy.bighash;

import io.spillway.navy.engine.Durable;
import io.spillway.navy.engine.Log;
import java.nio.ByteBuffer;

/**
 * A BigHash's one kind of record: a row of its table, after each change. A crash between a bucket's
 * write and its record leaves two generations that differ, and costs that bucket.
 *
 * <pre>
 * | rows (4) | then for each: bucket (4) | state (8) | filter |
 * </pre>
 */
final class BigHashLog implements Durable {
  private static final int ROWS = 0;
  private static final int RECORD_BYTES = 32 << 10;

  private final BucketTable table;

  BigHashLog(BucketTable table) {
    this.table = table;
  }

  @Override
  public void snapshot(Log out) {
    for (int bucket = 0; bucket < table.buckets(); ) {
      ByteBuffer payload = Log.payload(RECORD_BYTES).putInt(0);
      int rows = 0;
      for (; bucket < table.buckets() && payload.remaining() >= rowBytes(); bucket++) {
        long[] row = table.copyRow(bucket);
        if (row[0] != BucketTable.EMPTY) {
          put(payload, bucket, row);
          rows++;
        }
      }
      out.append(ROWS, payload.putInt(0, rows));
    }
  }

  @Override
  public void replay(int type, ByteBuffer payload) {
    for (int rows = payload.getInt(); rows > 0; rows--) {
      int bucket = payload.getInt();
      long[] row = new long[table.rowWords()];
      for (int i = 0; i < row.length; i++) {
        row[i] = payload.getLong();
      }
      table.setRow(bucket, row);
    }
  }

  @Override
  public void resume(Log journal) {
    table.observe(
        (row, bucket) ->
            journal.append(
                ROWS, put(Log.payload(Integer.BYTES + rowBytes()).putInt(1), bucket, row)));
  }

  private int rowBytes() {
    return Integer.BYTES + table.rowWords() * Long.BYTES;
  }

  private static ByteBuffer put(ByteBuffer payload, int bucket, long[] row) {
    payload.putInt(bucket);
    for (long word : row) {
      payload.putLong(word);
    }
    return payload;
  }
}
