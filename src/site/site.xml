<?xml version="1.0" encoding="UTF-8"?>
<site xmlns="http://maven.apache.org/SITE/2.0.0" name="Spillway">
  <bannerLeft name="Spillway" href="index.html"/>
  <publishDate position="none"/>
  <version position="left"/>
  <skin>
    <groupId>org.apache.maven.skins</groupId>
    <artifactId>maven-fluido-skin</artifactId>
    <version>2.1.0</version>
  </skin>
  <body>
    <!-- The pages link to headings as #engine-pairs, which this site would call #Engine_pairs.
         The skin centres a table's headings over cells that it sets to the left. -->
    <head><![CDATA[<script>
      addEventListener("DOMContentLoaded", () => {
        for (const heading of document.querySelectorAll("main h2, main h3")) {
          heading.id = heading.textContent.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
        }
        document.getElementById(location.hash.slice(1))?.scrollIntoView();
      });
    </script>
    <style>main .table th { text-align: left; }</style>]]></head>
    <menu name="Start">
      <item name="Overview" href="index.html"/>
      <item name="Spring" href="spring.html"/>
      <item name="Hibernate" href="hibernate.html"/>
      <item name="Moving from Ehcache" href="from-ehcache.html"/>
    </menu>
    <menu name="Guides">
      <item name="Keys and values" href="keys-and-values.html"/>
      <item name="Eviction and wear" href="eviction.html"/>
      <item name="Persistence" href="persistence.html"/>
      <item name="Off-heap" href="off-heap.html"/>
      <item name="Drives" href="drives.html"/>
      <item name="Operations" href="operations.html"/>
    </menu>
    <menu name="Reference">
      <item name="Settings" href="settings.html"/>
      <item name="API" href="api.html"/>
      <item name="Javadoc" href="apidocs/index.html"/>
    </menu>
    <menu name="Inside">
      <item name="Design" href="design.html"/>
      <item name="The format on disk" href="format.html"/>
      <item name="Benchmarks" href="benchmarks.html"/>
    </menu>
    <footer>Licensed under the Apache License 2.0.</footer>
  </body>
</site>
