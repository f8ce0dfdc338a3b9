package io.spillway.provider.settings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of {@code pairs.NAME.reinsertion}: a number of hits, a percentage, or neither. */
record Reinsertion(int hits, int percent) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?:([1-3])\\s*hits?|([1-8]\\d|[1-9]0?)\\s*%|none)", Pattern.CASE_INSENSITIVE);

  static final Type<Reinsertion> TYPE =
      new Type<>("from 1 hit to 3 hits, from 1% to 90%, or none", Reinsertion::parse);

  private static Reinsertion parse(String text) {
    Matcher form = FORM.matcher(text);
    Type.require(form.matches(), "this is not one of the choices");
    return new Reinsertion(
        form.group(1) == null ? 0 : Integer.parseInt(form.group(1)),
        form.group(2) == null ? 0 : Integer.parseInt(form.group(2)));
  }
}
