package io.spillway.provider.settings;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.cache.CacheException;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An element that knows its line, which a DOM does not. */
final class XmlElement {
  final String namespace;
  final String name;
  final String origin;

  /** Those without a namespace, so not {@code xsi:schemaLocation}. */
  final Map<String, String> attributes = new LinkedHashMap<>();

  final List<XmlElement> children = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  private XmlElement(String namespace, String name, String origin) {
    this.namespace = namespace;
    this.name = name;
    this.origin = origin;
  }

  /** Returns the root. Nothing is read but these bytes: no schema, DTD or external entity. */
  static XmlElement parse(byte[] bytes, String file) {
    var builder = new TreeBuilder(file);
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setNamespaceAware(true);
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
      factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.newSAXParser().parse(new ByteArrayInputStream(bytes), builder);
    } catch (SAXException | IOException | ParserConfigurationException e) {
      String line = e instanceof SAXParseException at ? ", line " + at.getLineNumber() : "";
      throw new CacheException("Cannot read the XML in " + file + line + ": " + e.getMessage(), e);
    }
    return builder.open.getFirst().children.get(0);
  }

  List<XmlElement> children(String name) {
    return children.stream().filter(child -> child.name.equals(name)).toList();
  }

  Optional<XmlElement> child(String name) {
    List<XmlElement> found = children(name);
    if (found.size() > 1) {
      throw found.get(1).refused("there is already " + found.get(0) + ". Keep one of them");
    }
    return found.stream().findFirst();
  }

  Optional<String> attribute(String name) {
    return Optional.ofNullable(attributes.get(name));
  }

  String required(String name) {
    return attribute(name)
        .filter(value -> !value.isBlank())
        .orElseThrow(() -> refused("it needs the attribute '" + name + "'"));
  }

  /** Reads an {@code xs:boolean}. */
  Optional<Boolean> flag(String name) {
    return attribute(name)
        .map(
            value ->
                switch (value.strip()) {
                  case "true", "1" -> true;
                  case "false", "0" -> false;
                  default -> throw refused(name + " is '" + value + "'. Expected true or false");
                });
  }

  String text() {
    return Text.trim(text.toString());
  }

  CacheException refused(String reason) {
    return new CacheException(this + ": " + reason);
  }

  @Override
  public String toString() {
    return "<" + name + "> in " + origin;
  }

  private static final class TreeBuilder extends DefaultHandler {
    private final String file;
    private final Deque<XmlElement> open = new ArrayDeque<>();
    private @Nullable Locator locator;

    TreeBuilder(String file) {
      this.file = file;
      open.push(new XmlElement("", "document", file));
    }

    @Override
    public void setDocumentLocator(Locator locator) {
      this.locator = locator;
    }

    @Override
    public void startElement(String namespace, String name, String prefixed, Attributes given) {
      String origin = locator == null ? file : file + ", line " + locator.getLineNumber();
      var element = new XmlElement(namespace, name, origin);
      for (int i = 0; i < given.getLength(); i++) {
        if (given.getURI(i).isEmpty()) {
          element.attributes.put(given.getLocalName(i), given.getValue(i));
        }
      }
      open.getFirst().children.add(element);
      open.push(element);
    }

    @Override
    public void characters(char[] chars, int start, int length) {
      open.getFirst().text.append(chars, start, length);
    }

    @Override
    public void endElement(String namespace, String name, String prefixed) {
      open.pop();
    }

    @Override
    public void skippedEntity(String name) throws SAXException {
      throw new SAXParseException(
          "the entity '" + name + "' is external, and is not read. Put its text in this file",
          locator);
    }
  }
}
