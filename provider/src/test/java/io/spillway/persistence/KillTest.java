package io.spillway.persistence;

import static io.spillway.persistence.ChildJvm.awaitNudge;
import static io.spillway.persistence.ChildJvm.say;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.spillway.device.Device;
import io.spillway.device.FileDevice;
import io.spillway.device.IoEngine;
import io.spillway.device.testing.Kernel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills one JVM after another on the same directory. Each checks every key before it starts to
 * write. The journal is small, so checkpoints are taken all the time.
 *
 * <p>{@code -Dkills=N} sets their number, and {@code -Dkill.settings="key=value key=value"} adds
 * settings, in which {@code {dir}} stands for a scratch directory.
 */
@EnabledOnOs(value = OS.LINUX, disabledReason = "without a boot id, a kill means a cold start")
class KillTest {
  private static final int KILLS = Integer.getInteger("kills", Moment.values().length);

  @TempDir Path scratch;

  private enum Moment {
    UNDER_LOAD,
    IN_RECOVERY,
    A_SECOND_AFTER_SPILLING,
    IN_CLOSE,
    SOON_AFTER_RECOVERY
  }

  @Test
  void kill_atAnyMoment_leavesNothingStale_andWhatHadSpilledWarm() throws Exception {
    killInTurn();
  }

  @Test
  void kill_onEncryptedStripesWithIoUringAndDirectIo_doesTheSame() throws Exception {
    Kernel.assumeHas(IoEngine.IO_URING);
    try (Device probe = FileDevice.temporary(scratch, 1 << 20, true)) {
      assumeTrue(probe.alignmentBytes() > 1, "No direct I/O here");
    }
    killInTurn(
        "flash.paths=" + scratch.resolve("a") + "," + scratch.resolve("b"),
        "flash.stripe-size=64KB",
        "flash.encryption-key-file=" + Files.writeString(scratch.resolve("key"), "k".repeat(32)),
        "flash.io=io-uring",
        "flash.direct-io=true");
  }

  private void killInTurn(String... settings) throws Exception {
    Home home =
        Home.in(scratch.resolve("cache")).with("flash.size=24MB", Home.BOTH_ENGINES).with(settings);
    home =
        home.with("flash.max-concurrent-inserts=256"); // so that spills keep up on a busy machine
    for (String setting : System.getProperty("kill.settings", "").split(" ", -1)) {
      home = setting.isEmpty() ? home : home.with(setting.replace("{dir}", scratch.toString()));
    }
    var random = new SplittableRandom(KILLS);
    int leastWarm = Traffic.KEYS;
    for (int kill = 0; kill < KILLS; kill++) {
      Moment moment = Moment.values()[kill % Moment.values().length];
      try (var child = new ChildJvm(Victim.class, home)) {
        awaitMoment(child, moment, random);
        child.kill();
        assertThat(child.output()).noneMatch(line -> line.matches(".*(WARN|ERROR|Stale).*"));
      }
      if (moment == Moment.A_SECOND_AFTER_SPILLING) {
        leastWarm = Math.min(leastWarm, checkAndCountSettled(home));
        assertThat(leastWarm).as("kill " + kill).isGreaterThanOrEqualTo(Traffic.KEYS * 99 / 100);
        System.out.printf("Kill %d: at least %d of %d warm%n", kill + 1, leastWarm, Traffic.KEYS);
      }
    }
    checkAndCountSettled(home);
  }

  private static void awaitMoment(ChildJvm child, Moment moment, SplittableRandom random)
      throws IOException, InterruptedException {
    switch (moment) {
      case IN_RECOVERY -> {
        child.await("opening");
        Thread.sleep(random.nextInt(200));
      }
      case SOON_AFTER_RECOVERY -> {
        child.await("recovered");
        Thread.sleep(random.nextInt(50));
      }
      case UNDER_LOAD -> {
        child.await("settled");
        Thread.sleep(random.nextInt(1_000));
      }
      case A_SECOND_AFTER_SPILLING -> {
        child.await("settled");
        Thread.sleep(1_000);
      }
      case IN_CLOSE -> {
        child.await("settled");
        Thread.sleep(random.nextInt(300));
        child.nudge();
        child.await("closing");
        Thread.sleep(random.nextInt(60));
      }
    }
  }

  private static int checkAndCountSettled(Home home) throws IOException {
    try (CacheManager manager = home.open()) {
      int settled = 0;
      for (Traffic traffic : traffic(manager, home)) {
        int hits = traffic.checkAll();
        settled += traffic.kind == Traffic.Kind.SETTLED ? hits : 0;
      }
      return settled;
    }
  }

  private static List<Traffic> traffic(CacheManager manager, Home home) throws IOException {
    List<Traffic> all = new ArrayList<>();
    for (Traffic.Kind kind : Traffic.Kind.values()) {
      all.add(new Traffic(kind, manager, home.directory().getParent()));
    }
    return all;
  }

  static final class Victim implements ChildJvm.Program {
    @Override
    public void run(Home home) throws IOException {
      // Loads most classes, so that the time after "opening" goes to recovery.
      Home.in(home.directory().resolveSibling("rehearsal"))
          .with("defaults.persistent=false")
          .run(cache -> {});
      say("opening");
      CacheManager manager = home.open();
      List<Traffic> all = traffic(manager, home);
      all.forEach(Traffic::checkAll);
      Traffic settled = all.remove(all.size() - 1);
      say("recovered");
      settled.settle();
      all.forEach(traffic -> new Thread(traffic::run).start());
      say("settled");
      awaitNudge();
      say("closing");
      manager.close();
      awaitNudge();
    }
  }
}
