<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.spillway</groupId>
    <artifactId>spillway-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>spillway-tck-runner</artifactId>
  <name>Spillway TCK runner</name>
  <description>Runs the JSR-107 TCK on the heap, over BlockCache and over BigHash.</description>

  <properties>
    <tck.version>1.1.1</tck.version>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.spillway</groupId>
      <artifactId>spillway</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- The TCK's pom depends on a placeholder for the implementation, so nothing is inherited. -->
    <dependency>
      <groupId>javax.cache</groupId>
      <artifactId>cache-tests</artifactId>
      <version>${tck.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>javax.cache</groupId>
      <artifactId>cache-tests</artifactId>
      <version>${tck.version}</version>
      <classifier>tests</classifier>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.hamcrest</groupId>
      <artifactId>hamcrest-library</artifactId>
      <version>1.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
          <systemPropertyVariables>
            <!-- Or the TCK's servers listen on the machine's outside address. -->
            <org.jsr107.tck.support.server.address>127.0.0.1</org.jsr107.tck.support.server.address>
            <!-- What the TCK's unwrap tests ask for. Without these it skips them. -->
            <javax.cache.CacheManager>io.spillway.SpillwayCacheManager</javax.cache.CacheManager>
            <javax.cache.Cache>io.spillway.SpillwayCache</javax.cache.Cache>
            <javax.cache.Cache.Entry>io.spillway.SpillwayEntry</javax.cache.Cache.Entry>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <reportNameSuffix>heap</reportNameSuffix>
              <systemPropertyVariables>
                <tck.mode>HEAP</tck.mode>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>block-cache</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <reportNameSuffix>block-cache</reportNameSuffix>
              <systemPropertyVariables>
                <tck.mode>BLOCK_CACHE</tck.mode>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>big-hash</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <reportNameSuffix>big-hash</reportNameSuffix>
              <systemPropertyVariables>
                <tck.mode>BIG_HASH</tck.mode>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
