package library;

import static org.hibernate.annotations.CacheConcurrencyStrategy.NONSTRICT_READ_WRITE;
import static org.hibernate.annotations.CacheConcurrencyStrategy.READ_ONLY;
import static org.hibernate.annotations.CacheConcurrencyStrategy.READ_WRITE;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.NaturalId;
import org.hibernate.annotations.NaturalIdCache;

/** An entity for each cache strategy, and one for each kind of key. */
final class Model {
  static final List<Class<?>> ENTITIES =
      List.of(Genre.class, Shelf.class, Member.class, Loan.class, Edition.class);

  private Model() {}

  enum Binding {
    PAPER,
    CLOTH
  }

  @MappedSuperclass
  public abstract static class Named {
    @Id long id;
    String name;

    abstract Set<String> tags();
  }

  @Entity(name = "Genre")
  @Cache(usage = READ_ONLY, region = "Genre")
  public static class Genre extends Named {
    @ElementCollection
    @Cache(usage = READ_ONLY, region = "Genre.tags")
    Set<String> tags = new HashSet<>();

    @Override
    Set<String> tags() {
      return tags;
    }
  }

  @Entity(name = "Shelf")
  @Cache(usage = NONSTRICT_READ_WRITE, region = "Shelf")
  public static class Shelf extends Named {
    @ElementCollection
    @Cache(usage = NONSTRICT_READ_WRITE, region = "Shelf.tags")
    Set<String> tags = new HashSet<>();

    @Override
    Set<String> tags() {
      return tags;
    }
  }

  @Entity(name = "Member")
  @Cache(usage = READ_WRITE, region = "Member")
  public static class Member extends Named {
    @ElementCollection
    @Cache(usage = READ_WRITE, region = "Member.tags")
    Set<String> tags = new HashSet<>();

    @Override
    Set<String> tags() {
      return tags;
    }
  }

  @Embeddable
  public record LoanId(String branch, long ticket) implements Serializable {}

  @Entity(name = "Loan")
  @Cache(usage = READ_WRITE, region = "Loan")
  public static class Loan {
    @EmbeddedId LoanId id;
    int renewals;
  }

  @Entity(name = "Edition")
  @Cache(usage = READ_WRITE, region = "Edition")
  @NaturalIdCache(region = "Edition.natural")
  public static class Edition {
    @Id long id;
    @NaturalId String isbn;
    @NaturalId Binding binding;
  }
}
