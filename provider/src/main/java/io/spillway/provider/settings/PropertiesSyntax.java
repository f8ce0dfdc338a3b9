package io.spillway.provider.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits a properties file into settings. {@link java.util.Properties#load} will not do: it forgets
 * line numbers, lets the second of two equal keys win in silence, and finds a tab and a newline in
 * {@code C:\temp\new}. What {@link java.util.Properties#store} writes is read back unchanged.
 */
final class PropertiesSyntax {
  private static final Pattern EQUALS = Pattern.compile("(?<!\\\\)=");
  private static final Pattern COLON_OR_SPACE = Pattern.compile("(?<!\\\\)(?:\\h*+:|\\h)");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:([\\\\:=#! ])|u(\\p{XDigit}{4}))");
  private static final Pattern DRIVE = Pattern.compile("[\"']?[A-Za-z]:\\\\(?!\\\\)");
  private static final Pattern TRAILING_COMMENT = Pattern.compile("\\h#");

  private PropertiesSyntax() {}

  static List<Setting> parse(String text, String file) {
    List<String> lines = text.lines().map(Text::trim).toList();
    List<Setting> settings = new ArrayList<>();
    int next = 0;
    while (next < lines.size()) {
      var line = new StringBuilder(lines.get(next++));
      if (isBlankOrComment(line.toString())) {
        continue;
      }
      String origin = file + ", line " + next;
      while (next < lines.size() && continues(lines.get(next - 1), lines.get(next))) {
        line.setLength(line.length() - 1);
        line.append(lines.get(next++));
      }
      settings.add(split(line.toString(), origin));
    }
    return settings;
  }

  private static boolean isBlankOrComment(String line) {
    return line.isEmpty() || line.startsWith("#") || line.startsWith("!");
  }

  /** A path may end in a backslash too, and must not swallow the setting below it. */
  private static boolean continues(String line, String next) {
    return endsInLoneBackslash(line)
        && !isBlankOrComment(next)
        && !next.contains("=")
        && !Setting.hasPrefix(next);
  }

  private static boolean endsInLoneBackslash(String text) {
    return text.replace("\\\\", "").endsWith("\\");
  }

  private static Setting split(String line, String origin) {
    Matcher separator = EQUALS.matcher(line);
    boolean found = separator.find() || separator.usePattern(COLON_OR_SPACE).reset().find();
    String key = found ? Text.trim(line.substring(0, separator.start())) : line;
    String value = found ? Text.trim(line.substring(separator.end())) : "";
    var setting = new Setting(unescape(key), unescape(value), origin);
    if (line.indexOf(Text.UNDECODABLE) >= 0 || line.indexOf(0) >= 0) {
      throw setting.refused("this line is not valid Unicode. Save the file as UTF-8");
    }
    if (!Text.isQuoted(value) && TRAILING_COMMENT.matcher(value).find()) {
      throw setting.refused(
          "# may start a comment or be part of the value. Give a comment a line of its own, or put"
              + " the value in quotes");
    }
    return setting;
  }

  /** Backslashes are escapes only if all of them can be. Otherwise they are those of a path. */
  private static String unescape(String text) {
    if (DRIVE.matcher(text).lookingAt()) {
      return text;
    }
    String whole = endsInLoneBackslash(text) ? text.substring(0, text.length() - 1) : text;
    if (ESCAPE.matcher(whole).replaceAll("").contains("\\")) {
      return text;
    }
    return ESCAPE
        .matcher(whole)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) != null
                        ? escape.group(1)
                        : Character.toString(Integer.parseInt(escape.group(2), 16))));
  }
}
