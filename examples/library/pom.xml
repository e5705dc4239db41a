<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- The parent only brings this build's checks. Your project needs just the dependencies. -->
  <parent>
    <groupId>dev.muster</groupId>
    <artifactId>muster</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>muster-library-example</artifactId>
  <description>A program that uses the solvers as a library</description>

  <dependencies>
    <dependency>
      <groupId>dev.muster</groupId>
      <artifactId>muster-core</artifactId>
      <version>0.1.0</version>
    </dependency>
    <dependency>
      <groupId>dev.muster</groupId>
      <artifactId>muster-worker-qubo</artifactId>
      <version>0.1.0</version>
      <exclusions>
        <!-- Kafka is only for the worker. -->
        <exclusion>
          <groupId>dev.muster</groupId>
          <artifactId>muster-messaging</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
