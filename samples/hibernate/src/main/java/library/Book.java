package library;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** An entity that knows nothing of Spillway. Its region is named after the class. */
@Entity
@Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
public class Book {
  @Id private long id;
  private String title = "";

  protected Book() {}

  Book(long id, String title) {
    this.id = id;
    this.title = title;
  }

  public long getId() {
    return id;
  }

  public String getTitle() {
    return title;
  }
}
