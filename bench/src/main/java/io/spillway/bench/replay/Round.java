package io.spillway.bench.replay;

/** One trace at one size, which every player replays. */
record Round(Trace trace, Mode mode, double scale) {
  Size size() {
    return mode.size(trace, scale);
  }
}
