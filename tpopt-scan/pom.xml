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
  <artifactId>tpopt-scan</artifactId>
  <description>Searches long recordings.</description>

  <properties>
    <maven.javadoc.skip>false</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-core</artifactId>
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
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
    </dependency>
    <dependency>
      <groupId>io.jhdf</groupId>
      <artifactId>jhdf</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-signals</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-embedding</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-kernels</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
