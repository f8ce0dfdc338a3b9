package io.spillway.navy.persistence;

import io.spillway.navy.journal.FileHeader;
import io.spillway.navy.journal.FileHeader.Verdict;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether the files that bear our names are ours to write. A stranger's file in a new
 * directory is a mistake to report. Among our own files it is more likely one of ours, wrecked; but
 * there is no telling, so it is moved aside and not overwritten.
 */
final class Ownership {
  private static final Logger LOG = LoggerFactory.getLogger(Ownership.class);

  private final Map<Path, Verdict> verdicts = new LinkedHashMap<>();
  private final int expectedFiles;
  private int foundFiles;

  /** Reads the files' headers, and those of their drafts. It changes nothing. */
  Ownership(Map<Path, FileHeader> files) throws IOException {
    expectedFiles = files.size();
    for (Map.Entry<Path, FileHeader> file : files.entrySet()) {
      Path path = file.getKey();
      foundFiles += judge(path, file.getValue()) ? 1 : 0;
      judge(path.resolveSibling(path.getFileName() + PrivateFiles.DRAFT_SUFFIX), file.getValue());
    }
  }

  /** Throws if the directory is not one that this version may write to. */
  void check() throws IOException {
    boolean isOurs = foundFiles == expectedFiles || verdicts.containsValue(Verdict.CURRENT);
    for (Map.Entry<Path, Verdict> file : verdicts.entrySet()) {
      if (file.getValue() == Verdict.NEWER) {
        throw new IOException(
            "%s has a newer format than %d, which this version of Spillway reads; upgrade, or delete the directory"
                .formatted(file.getKey(), FileHeader.VERSION));
      } else if (file.getValue() == Verdict.FOREIGN && !isOurs) {
        throw new IOException(
            file.getKey() + " is not a Spillway file; move it, or choose another directory");
      }
    }
  }

  void moveStrangersAside() throws IOException {
    for (Map.Entry<Path, Verdict> file : verdicts.entrySet()) {
      if (file.getValue() == Verdict.FOREIGN) {
        Path path = file.getKey();
        Path aside = path;
        for (int i = 1; Files.exists(aside); i++) {
          aside = path.resolveSibling(path.getFileName() + ".unrecognized-" + i);
        }
        Files.move(path, aside);
        LOG.warn("{} is not a Spillway file, or no longer; it was moved to {}", path, aside);
      }
    }
  }

  private boolean judge(Path path, FileHeader header) throws IOException {
    if (!Files.exists(path)) {
      return false;
    }
    try (var in = new FileInputStream(path.toFile())) {
      verdicts.put(path, header.judge(in.readNBytes(FileHeader.BYTES)));
      return true;
    }
  }
}
