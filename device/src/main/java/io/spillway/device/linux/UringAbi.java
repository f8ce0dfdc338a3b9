package io.spillway.device.linux;

/** Sizes, offsets and flags of {@code linux/io_uring.h}. A test holds them to that header. */
final class UringAbi {
  // struct io_uring_params. The SQ_ and CQ_ fields each hold an offset into the mapped rings.
  static final int PARAMS_BYTES = 120;
  static final int SQ_ENTRIES_AT = 0;
  static final int CQ_ENTRIES_AT = 4;
  static final int SETUP_FLAGS_AT = 8;
  static final int FEATURES_AT = 20;
  static final int SQ_TAIL_AT = 44;
  static final int SQ_ARRAY_AT = 64;
  static final int CQ_HEAD_AT = 80;
  static final int CQ_TAIL_AT = 84;
  static final int CQ_CQES_AT = 100;

  // struct io_uring_sqe
  static final int SQE_BYTES = 64;
  static final int OPCODE_AT = 0;
  static final int FD_AT = 4;
  static final int OFF_AT = 8;
  static final int CMD_OP_AT = 8;
  static final int ADDR_AT = 16;
  static final int LEN_AT = 24;
  static final int USER_DATA_AT = 32;
  static final int CMD_AT = 48;

  // struct io_uring_cqe
  static final int CQE_BYTES = 16;
  static final int CQE_USER_DATA_AT = 0;
  static final int CQE_RES_AT = 8;

  static final int IORING_OP_READ = 22;
  static final int IORING_OP_URING_CMD = 46;
  static final int IORING_SETUP_COOP_TASKRUN = 1 << 8;
  static final int IORING_SETUP_SQE128 = 1 << 10;
  static final int IORING_SETUP_CQE32 = 1 << 11;
  static final int IORING_FEAT_RW_CUR_POS = 1 << 3;
  static final int IORING_ENTER_GETEVENTS = 1;
  static final int IORING_REGISTER_EVENTFD = 4;
  static final int IORING_OFF_SQ_RING = 0;
  static final int IORING_OFF_SQES = 0x10000000;

  // From sys/mman.h.
  static final int PROT_READ = 1;
  static final int PROT_WRITE = 2;
  static final int MAP_SHARED = 1;

  private UringAbi() {}
}
