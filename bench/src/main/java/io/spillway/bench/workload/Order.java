package io.spillway.bench.workload;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A mutable business object, which storing by value has to copy. */
public final class Order implements Serializable {
  private static final long serialVersionUID = 1;

  long id;
  String customer;
  BigDecimal total;
  Instant placed;

  @SuppressWarnings("serial") // an ArrayList
  List<String> items;

  Order(long id) {
    this.id = id;
    this.customer = "customer-" + id % 10_000;
    this.total = BigDecimal.valueOf(id % 100_000, 2);
    this.placed = Instant.ofEpochSecond(1_700_000_000 + id % 1_000_000);
    this.items = new ArrayList<>(List.of("sku-" + id % 97, "sku-" + id % 89, "sku-" + id % 83));
  }
}
