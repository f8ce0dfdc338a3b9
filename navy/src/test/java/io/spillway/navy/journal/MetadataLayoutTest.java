package io.spillway.navy.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillway.navy.engine.Log;
import io.spillway.navy.persistence.PersistentDirectory;
import io.spillway.navy.testing.Golden;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetadataLayoutTest {
  private static final String MAGIC = "5350494c4c574159";
  private static final long EPOCH = 0x0102030405060708L;

  /** Channel 0x123, type 4, and one word that holds the string "abc". */
  private static final String RECORD_AFTER_CHECKSUM = "3412 0100 03000000 61626300";

  @Test
  void flashFile() {
    assertThat(FileHeader.DATA.bytes())
        .isEqualTo(Golden.bytes(MAGIC, "464c415348444154 01000000 80642400").array());
  }

  @Test
  void checkpoint() throws IOException {
    byte[] golden =
        Golden.bytes(
                MAGIC + "434845434b504e54 01000000 62685bf0",
                "0102030405060708 0000000000000040",
                "c4d0fb0d" + RECORD_AFTER_CHECKSUM,
                "84202f17 f0ff 0000")
            .array();

    var out = new ByteArrayOutputStream();
    Checkpoint.write(out, EPOCH, 64, logs -> append(logs.apply(0x123)));
    assertThat(out.toByteArray()).isEqualTo(golden);

    var read = new Checkpoint(new ByteArrayInputStream(golden));
    assertThat(read.next()).isEqualTo(new LogRecord(0x123, 4, Golden.bytes("03000000 61626300")));
    assertThat(read.next()).isNull();
  }

  @Test
  void journal(@TempDir Path path) throws IOException {
    try (var directory = PersistentDirectory.open(path, "test")) {
      Journal journal = Journal.start(directory, EPOCH, 64, 4096);
      append(journal.channel(0x123));
      journal.markClean(80);

      ByteBuffer file = directory.journal();
      assertThat(file.slice(0, 40))
          .isEqualTo(
              Golden.bytes(
                  MAGIC,
                  "4a4f55524e414c21 01000000 2d42d395",
                  "0807060504030201 500000000000 5807"));
      assertThat(file.slice(48, 8))
          .as("the clean mark")
          .isEqualTo(Golden.bytes("3586704510b3f92d"));
      assertThat(file.slice(4096 + 64, 16))
          .isEqualTo(Golden.bytes("3e5b9f44", RECORD_AFTER_CHECKSUM));
    }
  }

  private static void append(Log log) {
    log.append(4, Payloads.putString(Log.payload(7), "abc"));
  }
}
