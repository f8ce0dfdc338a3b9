package io.spillway.tck;

import org.junit.runner.RunWith;

/** The entry point for the build and for an IDE. */
@RunWith(TckSuite.class)
public class TckTest {}
