package io.spillway.device.linux;

/** The system calls in use, with their numbers on x86-64 and on aarch64. */
enum Syscall {
  READ(0, 63),
  WRITE(1, 64),
  CLOSE(3, 57),
  MMAP(9, 222),
  MUNMAP(11, 215),
  IO_SETUP(206, 0),
  IO_DESTROY(207, 1),
  IO_GETEVENTS(208, 4),
  IO_SUBMIT(209, 2),
  OPENAT(257, 56),
  EVENTFD2(290, 19),
  IO_URING_SETUP(425, 425),
  IO_URING_ENTER(426, 426),
  IO_URING_REGISTER(427, 427);

  final int onX86;
  final int onArm;

  Syscall(int onX86, int onArm) {
    this.onX86 = onX86;
    this.onArm = onArm;
  }

  int number() {
    return Linux.IS_ARM ? onArm : onX86;
  }
}
