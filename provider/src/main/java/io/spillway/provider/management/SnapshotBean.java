package io.spillway.provider.management;

import io.spillway.CacheStatistics;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ReflectionException;

/**
 * Publishes a snapshot as flat, read-only attributes, which every monitoring agent can read: {@code
 * heap().latency().p99Nanos()} is {@code HeapLatencyP99Nanos}. The attributes come from the
 * snapshot's record components, so a new figure appears here by itself.
 */
final class SnapshotBean implements DynamicMBean {
  private final Supplier<CacheStatistics> snapshots;

  SnapshotBean(Supplier<CacheStatistics> snapshots) {
    this.snapshots = snapshots;
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    Object value = read().get(name);
    if (value == null) {
      throw new AttributeNotFoundException(name);
    }
    return value;
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    Map<String, Object> values = read();
    AttributeList found = new AttributeList();
    for (String name : names) {
      if (values.containsKey(name)) {
        found.add(new Attribute(name, values.get(name)));
      }
    }
    return found;
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName() + " cannot be written");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String operation, Object[] arguments, String[] signature)
      throws ReflectionException {
    throw new ReflectionException(new NoSuchMethodException(operation));
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    List<MBeanAttributeInfo> attributes = new ArrayList<>();
    read()
        .forEach(
            (name, value) ->
                attributes.add(
                    new MBeanAttributeInfo(
                        name, value.getClass().getName(), name, true, false, false)));
    return new MBeanInfo(
        CacheStatistics.class.getName(),
        "The tiers of a Spillway cache",
        attributes.toArray(MBeanAttributeInfo[]::new),
        null,
        null,
        null);
  }

  private Map<String, Object> read() {
    Map<String, Object> values = new LinkedHashMap<>();
    flatten("", snapshots.get(), values);
    return values;
  }

  private static void flatten(String name, Object value, Map<String, Object> into) {
    if (value instanceof Optional<?> optional) {
      optional.ifPresent(present -> flatten(name, present, into));
    } else if (value instanceof Map<?, ?> byConstant) {
      byConstant.forEach((key, each) -> flatten(name + camelCase(key.toString()), each, into));
    } else if (value instanceof Record) {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        flatten(name + capitalize(component.getName()), valueOf(component, value), into);
      }
    } else {
      into.put(name, value);
    }
  }

  private static Object valueOf(RecordComponent component, Object snapshot) {
    try {
      return component.getAccessor().invoke(snapshot);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Snapshots are records of this package", e);
    }
  }

  private static String camelCase(String constant) {
    return Arrays.stream(constant.toLowerCase(Locale.ROOT).split("_", -1))
        .map(SnapshotBean::capitalize)
        .reduce("", String::concat);
  }

  private static String capitalize(String word) {
    return Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }
}
