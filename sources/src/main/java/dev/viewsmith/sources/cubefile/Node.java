package dev.viewsmith.sources.cubefile;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.viewsmith.lattice.api.InputException;
import dev.viewsmith.lattice.support.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML or JSON file that knows its line. Every scalar stays the text that was written,
 * so a column named {@code no} or {@code 007} keeps its name.
 */
record Node(
    String file,
    int line,
    @Nullable String scalar,
    @Nullable List<Node> items,
    @Nullable Map<String, Node> fields) {
  static Node parse(String file, String text) {
    try {
      return parse(file, text, new JsonFactory());
    } catch (IOException notJson) {
      try {
        return parse(file, text, new YAMLFactory());
      } catch (IOException notYaml) {
        throw malformed(file, file.endsWith(".json") ? notJson : notYaml);
      }
    }
  }

  private static Node parse(String file, String text, JsonFactory factory) throws IOException {
    try (JsonParser parser = factory.createParser(text)) {
      if (parser.nextToken() == null) {
        throw new InputException(file + " is empty. A cube file needs 'fact' and 'dimensions'.");
      }
      Node root = read(file, parser, 1);
      if (parser.nextToken() != null) {
        throw new InputException(
            file + ", line " + line(parser) + ": there is more after the end of the cube.");
      }
      return root;
    }
  }

  private static InputException malformed(String file, IOException e) {
    if (e instanceof JsonProcessingException json && json.getLocation() != null) {
      String message = json.getOriginalMessage();
      String problem =
          message
              .lines()
              .filter(line -> !line.isBlank() && !line.startsWith(" "))
              .collect(Collectors.joining(": "))
              .replaceAll(" \\(start marker.*|(?i)(password|pwd|secret|token)=\\S*", "");
      int line =
          Pattern.compile(", line (\\d+), column")
              .matcher(message)
              .results()
              .map(found -> Integer.parseInt(found.group(1)))
              .reduce((a, b) -> b)
              .orElse(json.getLocation().getLineNr());
      return new InputException(
          file
              + ", line "
              + line
              + ": this is not valid YAML or JSON ("
              + Words.brief(problem, 160)
              + "). Check the indentation, and quote text that holds a colon or a comma.",
          e);
    }
    return new InputException(file + " is not valid YAML or JSON.", e);
  }

  private static int line(JsonParser parser) {
    return parser.currentTokenLocation().getLineNr();
  }

  private static Node read(String file, JsonParser parser, int line) throws IOException {
    if (parser instanceof YAMLParser yaml && yaml.isCurrentAlias()) {
      throw new InputException(
          file
              + ", line "
              + line
              + ": YAML aliases are not read. Write the value out, or quote text that starts with"
              + " *.");
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(file, parser, line(parser)));
      }
      return new Node(file, line, null, items, null);
    }
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Node> fields = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        int keyLine = line(parser);
        parser.nextToken();
        Node value = read(file, parser, keyLine);
        if (fields.put(key, value) != null) {
          throw value.mistake("'" + key + "' is given twice. Remove or rename one.");
        }
      }
      return new Node(file, line, null, null, fields);
    }
    return new Node(
        file,
        line,
        parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText(),
        null,
        null);
  }

  InputException mistake(String problem) {
    return new InputException(file + ", line " + line + ": " + problem);
  }

  /** Runs work on this value, and adds the place to any mistake that it finds. */
  <T> T located(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw mistake(String.valueOf(e.getMessage()));
    }
  }

  String text(String what) {
    if (scalar == null || scalar.isBlank()) {
      throw mistake(what + " must be one piece of text.");
    }
    return scalar;
  }

  /** Returns a list's items. A single value stands for a list of one. */
  List<Node> list(String what) {
    if (items != null && items.isEmpty()) {
      throw mistake(what + " is an empty list.");
    }
    return items == null ? List.of(this) : items;
  }

  Map<String, Node> map(String what) {
    if (fields == null && !"".equals(scalar)) {
      throw mistake(what + " must be a map of names to values.");
    }
    return fields == null ? Map.of() : fields;
  }

  /** Checks that this is a map with none but these keys. */
  Node only(String what, String... keys) {
    map(what)
        .forEach(
            (key, value) -> {
              if (!List.of(keys).contains(key)) {
                throw value.mistake(
                    what + " has no key '" + key + "'. " + Words.suggest(key, List.of(keys)));
              }
            });
    return this;
  }

  Optional<Node> find(String key) {
    return Optional.ofNullable(fields == null ? null : fields.get(key));
  }

  Optional<String> findText(String key) {
    return find(key).map(value -> value.text("'" + key + "'"));
  }

  Node get(String key, String what) {
    return find(key).orElseThrow(() -> mistake(what + " needs '" + key + "'."));
  }
}
