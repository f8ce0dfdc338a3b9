package io.spillway.bench.contender;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

/**
 * RocksDB as people set it up for a cache of byte arrays: Bloom filters, no compression and no
 * write-ahead log. It has its default memtables and block cache for a heap tier, and no size limit.
 */
final class RocksSubject<V> implements Subject<V> {
  private static final int BLOOM_BITS_PER_KEY = 10;

  static {
    RocksDB.loadLibrary();
  }

  private final BloomFilter filter = new BloomFilter(BLOOM_BITS_PER_KEY);
  private final WriteOptions noLog = new WriteOptions().setDisableWAL(true);
  private final Options options =
      new Options()
          .setCreateIfMissing(true)
          .setCompressionType(CompressionType.NO_COMPRESSION)
          .setTableFormatConfig(new BlockBasedTableConfig().setFilterPolicy(filter));
  private final Class<V> valueType;
  private final RocksDB db;

  RocksSubject(Shape<V> shape) {
    valueType = shape.valueType();
    try {
      db = RocksDB.open(options, shape.directory().toString());
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public @Nullable V get(Long key) {
    try {
      return valueType.cast(db.get(bytes(key)));
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void put(Long key, V value) {
    try {
      db.put(noLog, bytes(key), (byte[]) value);
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The memtables are its queue. Compactions are waited for, but their time is not charged. */
  @Override
  public long drain() {
    try (var flush = new FlushOptions().setWaitForFlush(true)) {
      db.flush(flush);
      long flushedNanos = System.nanoTime();
      do {
        ProcessIo.awaitQuiet();
      } while (db.getLongProperty("rocksdb.num-running-compactions") > 0);
      return flushedNanos;
    } catch (RocksDBException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    db.close();
    options.close();
    noLog.close();
    filter.close();
  }

  private static byte[] bytes(long key) {
    return ByteBuffer.allocate(Long.BYTES).putLong(key).array();
  }
}
