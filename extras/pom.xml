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

  <artifactId>spillway-extras</artifactId>
  <packaging>pom</packaging>
  <name>Spillway extras</name>
  <description>Lists the modules that the demo does not need, so that it downloads nothing for them.</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <!--
    A profile cannot remove modules, but it does turn off the default profile of its own POM. That
    is why this list is not in the parent, where other profiles are nearly always active.
  -->
  <profiles>
    <profile>
      <id>extras</id>
      <activation>
        <activeByDefault>true</activeByDefault>
      </activation>
      <modules>
        <module>../samples/hibernate</module>
        <module>../spring</module>
        <module>../spring-tests</module>
        <module>../samples/spring-boot</module>
        <module>../tck-runner</module>
        <module>../bench</module>
      </modules>
    </profile>

    <profile>
      <id>demo</id>
    </profile>
  </profiles>
</project>
