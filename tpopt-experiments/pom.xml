<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tpopt</groupId>
    <artifactId>tpopt-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>tpopt-experiments</artifactId>
  <description>Rival detectors, evaluation, experiment files and reports.</description>

  <properties>
    <maven.javadoc.skip>false</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-train</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-analytic</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-report</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tribuo</groupId>
      <artifactId>tribuo-classification-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-toml</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-embedding</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-kernels</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-signals</artifactId>
    </dependency>
  </dependencies>
</project>
