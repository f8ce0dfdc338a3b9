import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Turns the manual's tables of settings, which the provider's tests hold to its own keys, into the
 * starter's IDE metadata and its list of keys. Takes the manual's page and the output directory.
 */
public final class Metadata {
  private static final String PAIRS = "pairs.NAME.";
  private static final String CACHES = "caches.NAME.";
  private static final Map<String, String> SCOPES =
      Map.of("## The manager", "", "## Engine pairs", PAIRS, "## Caches", CACHES);

  private record Row(String scope, String key, String byDefault, String meaning) {}

  public static void main(String[] args) throws IOException {
    List<Row> rows = read(Path.of(args[0]));
    List<String> properties = new ArrayList<>();
    rows.forEach(row -> properties.add(property(row)));
    properties.add(map("spillway.pairs", "Engine pairs by name.", PAIRS, rows));
    properties.add(map("spillway.caches", "Caches by name or pattern.", CACHES, rows));

    write(
        Path.of(args[1], "META-INF/spring-configuration-metadata.json"),
        properties.stream().collect(joining(",\n  ", "{\"properties\": [\n  ", "\n]}\n")));
    write(
        Path.of(args[1], "io/spillway/spring/keys.txt"),
        rows.stream().map(row -> row.scope + row.key + "\n").collect(joining()));
  }

  private static List<Row> read(Path page) throws IOException {
    List<Row> rows = new ArrayList<>();
    String heading = "";
    boolean inTable = false;
    for (String line : Files.readAllLines(page)) {
      heading = line.startsWith("## ") ? line : heading;
      inTable = line.startsWith("| Key |") || (inTable && line.startsWith("|"));
      if (inTable && line.startsWith("| `")) {
        if (!SCOPES.containsKey(heading)) {
          throw new IOException(page + " has keys outside " + SCOPES.keySet() + ": " + line);
        }
        String[] cells = line.split("(?<!\\\\)\\|");
        rows.add(new Row(SCOPES.get(heading), plain(cells[1]), cells[2].trim(), plain(cells[3])));
      }
    }
    return rows;
  }

  private static String property(Row row) {
    String scope = Map.of("", "", PAIRS, "pairs.default.", CACHES, "defaults.").get(row.scope);
    boolean isValue = row.byDefault.matches("`[^`]*`");
    String description = Character.toUpperCase(row.meaning.charAt(0)) + row.meaning.substring(1);
    if (!isValue && !row.byDefault.isEmpty()) {
      description += ". Default: " + plain(row.byDefault);
    }
    return "{\"name\": %s, \"type\": \"%s\", \"description\": %s%s}"
        .formatted(
            quote("spillway." + scope + row.key),
            type(row),
            quote(description + "."),
            isValue ? ", \"defaultValue\": " + quote(plain(row.byDefault)) : "");
  }

  /** Sizes and durations are strings, since an IDE would hold them to Boot's narrower syntax. */
  private static String type(Row row) {
    if (row.byDefault.matches("`true`|`false`|as JCache says")) {
      return "java.lang.Boolean";
    }
    return row.meaning.contains("commas") ? "java.util.List<java.lang.String>" : "java.lang.String";
  }

  private static String map(String name, String description, String scope, List<Row> rows) {
    String keys =
        rows.stream().filter(row -> row.scope.equals(scope)).map(Row::key).collect(joining(", "));
    return "{\"name\": %s, \"type\": \"%s\", \"description\": %s}"
        .formatted(
            quote(name),
            "java.util.Map<java.lang.String,java.lang.Object>",
            quote(description + " Each takes " + keys + "."));
  }

  private static String plain(String cell) {
    return cell.replaceAll("\\[([^]]*)]\\([^)]*\\)", "$1").replace("`", "").trim();
  }

  private static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
