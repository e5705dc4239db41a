<?xml version="1.0" encoding="UTF-8"?>
<!-- KafkaVersionsSoak asks this file for the class path of one release of Kafka's broker. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.muster</groupId>
  <artifactId>kafka-release</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
      <version>${kafka}</version>
    </dependency>
  </dependencies>
</project>
