<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <persistence-unit name="library">
    <class>library.Book</class>
    <exclude-unlisted-classes/>
    <properties>
      <property name="jakarta.persistence.jdbc.url" value="jdbc:h2:mem:library"/>
      <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
      <property name="hibernate.generate_statistics" value="true"/>

      <property name="hibernate.cache.region.factory_class" value="jcache"/>
      <property name="hibernate.javax.cache.provider" value="io.spillway.SpillwayCachingProvider"/>
      <property name="hibernate.javax.cache.missing_cache_strategy" value="create"/>
      <property name="hibernate.javax.cache.uri" value="cache.properties"/>
    </properties>
  </persistence-unit>
</persistence>
