package io.spillway.tiers.codec;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Proves from a record's class file that its {@code equals} is the compiler's. Reflection cannot
 * tell, and hashing the components of a record that ignores one of them would serve stale values.
 *
 * <p>The generated body is {@code aload_0, aload_1, invokedynamic, ireturn}, bootstrapped by {@code
 * ObjectMethods} with one getter for each component. The layout read here is that of chapter 4 of
 * the JVM specification. Whatever is unexpected counts as not proven.
 */
final class RecordEquals {
  private static final int UTF8 = 1;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  private static final int ALOAD_0_ALOAD_1 = 0x2A2B;
  private static final int INVOKEDYNAMIC = 0xBA;
  private static final int IRETURN = 0xAC;
  private static final int GENERATED_CODE_BYTES = 8;
  private static final int ABSENT = -1;

  private final ByteBuffer file;

  /** For each constant, the offset of what follows its tag. */
  private final int[] constants;

  private RecordEquals(byte[] classFile) {
    file = ByteBuffer.wrap(classFile).position(8);
    constants = new int[file.getChar()];
    int index = 1;
    while (index < constants.length) {
      int tag = file.get();
      constants[index] = file.position();
      skip(constantBytes(tag));
      index += tag == LONG || tag == DOUBLE ? 2 : 1;
    }
  }

  static boolean isGenerated(Class<?> record) {
    String resource = "/" + record.getName().replace('.', '/') + ".class";
    try (InputStream in = record.getResourceAsStream(resource)) {
      return in != null
          && Modifier.isFinal(record.getMethod("equals", Object.class).getModifiers())
          && new RecordEquals(in.readAllBytes()).prove(record.getRecordComponents().length);
    } catch (IOException | NoSuchMethodException | RuntimeException e) {
      return false;
    }
  }

  private boolean prove(int components) {
    skip(6);
    skip(2 * file.getChar());
    findEqualsCode(); // Fields are laid out like methods; this passes over them.
    int attribute = findEqualsCode();
    int bootstraps = findAttribute("BootstrapMethods");
    if (attribute == ABSENT || bootstraps == ABSENT) {
      return false;
    }
    int code = attribute + 8;
    if (file.getInt(code - 4) != GENERATED_CODE_BYTES
        || u2(code) != ALOAD_0_ALOAD_1
        || u1(code + 2) != INVOKEDYNAMIC
        || u1(code + 7) != IRETURN) {
      return false;
    }
    int callSite = constants[u2(code + 3)];
    int bootstrap = bootstraps + 2;
    for (int i = u2(callSite); i > 0; i--) {
      bootstrap += 4 + 2 * u2(bootstrap + 2);
    }
    int method = follow(follow(bootstrap) + 1);
    return text(follow(callSite + 2)).equals("equals")
        && text(follow(method)).equals("java/lang/runtime/ObjectMethods")
        && u2(bootstrap + 2) == 2 + components;
  }

  /** Reads a table of members, and returns where the Code attribute of equals starts. */
  private int findEqualsCode() {
    int found = ABSENT;
    for (int members = file.getChar(); members > 0; members--) {
      int member = file.position();
      skip(6);
      int code = findAttribute("Code");
      if (text(member + 2).equals("equals") && text(member + 4).equals("(Ljava/lang/Object;)Z")) {
        found = code;
      }
    }
    return found;
  }

  /** Reads a table of attributes, and returns where the body of the named one starts. */
  private int findAttribute(String name) {
    int found = ABSENT;
    for (int attributes = file.getChar(); attributes > 0; attributes--) {
      int attribute = file.position();
      if (text(attribute).equals(name)) {
        found = attribute + 6;
      }
      skip(6 + file.getInt(attribute + 2));
    }
    return found;
  }

  private int constantBytes(int tag) {
    return switch (tag) {
      case UTF8 -> 2 + u2(file.position());
      case 7, 8, 16, 19, 20 -> 2;
      case 15 -> 3;
      case 3, 4, 9, 10, 11, 12, 17, 18 -> 4;
      case LONG, DOUBLE -> 8;
      default -> throw new IllegalArgumentException("Unknown constant tag " + tag);
    };
  }

  /** Returns the offset of the constant whose index stands at this offset. */
  private int follow(int at) {
    return constants[u2(at)];
  }

  private String text(int indexAt) {
    int at = follow(indexAt);
    return new String(file.array(), at + 2, u2(at), StandardCharsets.UTF_8);
  }

  private int u1(int at) {
    return Byte.toUnsignedInt(file.get(at));
  }

  private int u2(int at) {
    return file.getChar(at);
  }

  private void skip(int bytes) {
    file.position(file.position() + bytes);
  }
}
