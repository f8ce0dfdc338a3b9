package io.spillway.device.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has the C compiler hold every number that we give the kernel to the kernel's headers. */
class HeadersTest {
  private final StringBuilder source = new StringBuilder("#define _GNU_SOURCE\n");
  @TempDir Path directory;

  @Test
  void ioUring() throws Exception {
    include("linux/io_uring.h", "IORING_OP_URING_CMD");
    include("sys/mman.h");
    var c = new HashMap<String, String>();
    struct(c, "io_uring_params", "PARAMS_BYTES", "", "sq_entries cq_entries features");
    struct(c, "io_uring_sqe", "SQE_BYTES", "", "opcode fd off cmd_op addr len user_data cmd");
    struct(c, "io_uring_cqe", "CQE_BYTES", "CQE_", "user_data res");
    c.put("SETUP_FLAGS_AT", offset("io_uring_params", "flags"));
    for (String field : List.of("sq.tail", "sq.array", "cq.head", "cq.tail", "cq.cqes")) {
      c.put(constant(field), offset("io_uring_params", field.replace(".", "_off.")));
    }
    constants(UringAbi.class, c);
    compile();
  }

  @Test
  void aio() throws Exception {
    include("linux/aio_abi.h", "IOCB_FLAG_RESFD");
    var c = new HashMap<String, String>();
    struct(c, "io_event", "EVENT_BYTES", "EVENT_", "data res");
    c.put("IOCB_BYTES", "sizeof(struct iocb)");
    c.put("OPCODE_AT", offset("iocb", "aio_lio_opcode"));
    for (String field : List.of("data", "fildes", "buf", "nbytes", "offset", "flags", "resfd")) {
      c.put(constant(field), offset("iocb", "aio_" + field));
    }
    constants(AioQueue.class, c);
    compile();
  }

  @Test
  void nvme() throws Exception {
    include("linux/nvme_ioctl.h", "NVME_URING_CMD_IO");
    include("sys/ioctl.h");
    var c = new HashMap<String, String>();
    struct(c, "nvme_uring_cmd", "BYTES", "", "opcode nsid addr data_len cdw10 cdw11 cdw12 cdw13");
    constants(NvmeCommand.class, c);
    compile();
  }

  @Test
  void systemCalls_ofThisMachine() throws Exception {
    include("linux/io_uring.h", "io_uring_params");
    include("sys/syscall.h");
    include("errno.h");
    include("fcntl.h");
    for (Syscall call : Syscall.values()) {
      expect("__NR_" + call.name().toLowerCase(Locale.ROOT), call.number());
    }
    constants(Linux.class, Map.of());
    constants(Descriptor.class, Map.of());
    compile();
  }

  @Test
  void systemCalls_ofAarch64_areTheGenericOnes() throws Exception {
    include("asm-generic/unistd.h", "__NR_io_uring_setup");
    for (Syscall call : Syscall.values()) {
      expect("__NR_" + call.name().toLowerCase(Locale.ROOT), call.onArm);
    }
    compile();
  }

  private void include(String header, String needed) throws IOException {
    Path file = Path.of("/usr/include", header);
    assumeTrue(
        Files.exists(file) && Files.readString(file).contains(needed),
        "There is no " + file + " that knows " + needed);
    include(header);
  }

  private void include(String header) {
    source.append("#include <").append(header).append(">\n");
  }

  private static void struct(
      Map<String, String> c, String struct, String size, String prefix, String fields) {
    c.put(size, "sizeof(struct " + struct + ")");
    for (String field : fields.split(" ", -1)) {
      c.put(prefix + constant(field), offset(struct, field));
    }
  }

  private static String constant(String field) {
    return field.replace('.', '_').toUpperCase(Locale.ROOT) + "_AT";
  }

  private static String offset(String struct, String field) {
    return "__builtin_offsetof(struct " + struct + ", " + field + ")";
  }

  /** A constant that has no expression is a name in C too, so that none can go unchecked. */
  private void constants(Class<?> owner, Map<String, String> expressions) throws Exception {
    for (Field field : owner.getDeclaredFields()) {
      int modifiers = field.getModifiers();
      if (field.getType() == int.class
          && Modifier.isStatic(modifiers)
          && !Modifier.isPrivate(modifiers)) {
        expect(expressions.getOrDefault(field.getName(), field.getName()), field.getInt(null));
      }
    }
  }

  private void expect(String expression, int value) {
    source.append("_Static_assert((int) (%s) == %d, \"\");%n".formatted(expression, value));
  }

  private void compile() throws Exception {
    Path file = Files.writeString(directory.resolve("check.c"), source);
    Process compiler;
    try {
      var command = new ProcessBuilder("cc", "-fsyntax-only", file.toString());
      compiler = command.redirectErrorStream(true).start();
    } catch (IOException e) {
      compiler = abort("There is no C compiler: " + e.getMessage());
    }
    String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(source).contains("_Static_assert");
    assertThat(compiler.waitFor()).as(output).isZero();
  }
}
