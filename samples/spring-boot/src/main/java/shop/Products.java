package shop;

import java.io.Serializable;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.stereotype.Service;

/** Stands for a service whose answers are slow to come by. */
@Service
class Products {
  record Product(int id, String description) implements Serializable {}

  private final AtomicInteger lookups = new AtomicInteger();

  @Cacheable("products")
  public Product find(int id) {
    return lookUp(id);
  }

  public int lookups() {
    return lookups.get();
  }

  private Product lookUp(int id) {
    lookups.incrementAndGet();
    return new Product(id, ("All about product " + id + ". ").repeat(40));
  }
}
