package io.spillway.device;

/**
 * How a {@link FileDevice} should reach its file. Each is a wish: what the system cannot do is
 * logged once and done without.
 *
 * @param directIo whether to bypass the page cache
 * @param fdp whether to use Flexible Data Placement, which needs io_uring and a raw NVMe drive
 */
public record IoOptions(boolean directIo, IoEngine engine, boolean fdp) {
  public static IoOptions sync(boolean directIo) {
    return new IoOptions(directIo, IoEngine.SYNC, false);
  }
}
