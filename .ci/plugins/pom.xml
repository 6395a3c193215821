<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.tpopt</groupId>
    <artifactId>tpopt-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>tpopt-plugin-lint</artifactId>
  <description>
    Compiles all the example plug-ins together under the profile lint, so that their own poms need no linter.
    .ci/checks/release.sh builds and tests them as a user would.
  </description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-scan</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.tpopt</groupId>
      <artifactId>tpopt-scan-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>../../examples</sourceDirectory>
    <testSourceDirectory>../../examples</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <includes>
            <include>*-plugin/src/main/java/**/*.java</include>
          </includes>
          <!-- One compilation can hold only one module. -->
          <excludes>
            <exclude>**/module-info.java</exclude>
          </excludes>
          <testIncludes>
            <testInclude>*-plugin/src/test/java/**/*.java</testInclude>
          </testIncludes>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <skipTests>true</skipTests>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
