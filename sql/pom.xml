<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.viewsmith</groupId>
    <artifactId>viewsmith</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>viewsmith-sql</artifactId>
  <description>SQL as text. It opens no connection.</description>

  <dependencies>
    <dependency>
      <groupId>dev.viewsmith</groupId>
      <artifactId>viewsmith-lattice</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.jsqlparser</groupId>
      <artifactId>jsqlparser</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.viewsmith</groupId>
      <artifactId>viewsmith-summaries</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
