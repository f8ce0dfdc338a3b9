package io.spillway.navy;

import io.spillway.navy.admission.AdmissionPolicy;
import io.spillway.navy.engine.DeviceHealth;
import io.spillway.navy.engine.Item;
import io.spillway.navy.engine.Loss;
import org.jspecify.annotations.Nullable;

/** What stands between an item and a device: the device's health, and its admission policy. */
record Gate(DeviceHealth health, AdmissionPolicy admission) {

  /** Whether every item may be written, so that nothing is decided by asking. */
  boolean isOpen() {
    return admission == AdmissionPolicy.ALL && !health.isFailing();
  }

  /** Returns null, or why the item may not be written. */
  @Nullable Loss judge(Item item, Purpose purpose) {
    if (!health.acceptsInserts()) {
      return Loss.IO_ERROR;
    }
    return purpose == Purpose.SAVE || admission.admits(item.sizeBytes()) ? null : Loss.NOT_ADMITTED;
  }
}
