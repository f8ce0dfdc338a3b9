package io.spillway.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** Runs a {@link Program} in a JVM of its own, on any settings: both ends of the pipe. */
final class ChildJvm implements AutoCloseable {
  private static final int KILLED = 128 + 9;
  private static final int PATIENCE_SECONDS = 120;
  private static final String END = "end of output";

  /** What a child does. It has a constructor without arguments, and speaks through {@link #say}. */
  interface Program {
    void run(Home home) throws Exception;
  }

  private final Process process;
  private final Thread reader = new Thread(this::readOutput);
  private final BlockingQueue<String> unread = new LinkedBlockingQueue<>();
  private final List<String> output = new CopyOnWriteArrayList<>();

  ChildJvm(Class<? extends Program> program, Home home, String... jvmOptions) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-ea", "-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add("-XX:-UsePerfData"); // a killed JVM would leave its file behind
    command.add("--enable-native-access=ALL-UNNAMED"); // as the manual asks, for io_uring
    command.addAll(List.of(jvmOptions));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), ChildJvm.class.getName()));
    command.addAll(List.of(program.getName(), home.directory().toString()));
    command.addAll(home.settings());
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    reader.start();
  }

  long pid() {
    return process.pid();
  }

  List<String> output() {
    return List.copyOf(output);
  }

  /** Waits until the child says this. */
  void await(String word) throws InterruptedException {
    String line;
    do {
      line = unread.poll(PATIENCE_SECONDS, SECONDS);
      if (line == null || line.equals(END)) {
        throw new AssertionError("The child never said '" + word + "':\n" + transcript());
      }
    } while (!line.equals(word));
  }

  /** Lets the child return from {@link #awaitNudge}. */
  void nudge() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
  }

  /** Sends SIGTERM, so the child's shutdown hooks run. */
  void terminate() {
    process.toHandle().destroy();
  }

  /** Sends SIGKILL, and checks that the child had not ended already. */
  void kill() throws InterruptedException {
    process.toHandle().destroyForcibly();
    assertThat(awaitExit()).as(this::transcript).isEqualTo(KILLED);
  }

  int awaitExit() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE_SECONDS, SECONDS)).as(this::transcript).isTrue();
    reader.join();
    return process.exitValue();
  }

  String transcript() {
    return String.join("\n", output);
  }

  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  private void readOutput() {
    try (var in = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        output.add(line);
        unread.add(line);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      unread.add(END);
    }
  }

  static void say(String word) {
    System.out.println(word);
  }

  /** Waits for the parent's {@link #nudge}, and halts if the parent has gone. */
  static void awaitNudge() throws IOException {
    if (System.in.read() < 0) {
      Runtime.getRuntime().halt(2);
    }
  }

  public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace(System.out);
          Runtime.getRuntime().halt(1);
        });
    var home = new Home(Path.of(args[1]), List.of(args).subList(2, args.length));
    Class.forName(args[0])
        .asSubclass(Program.class)
        .getDeclaredConstructor()
        .newInstance()
        .run(home);
  }
}
