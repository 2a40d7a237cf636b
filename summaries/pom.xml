<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.viewsmith</groupId>
    <artifactId>viewsmith</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>viewsmith-summaries</artifactId>
  <description>Histograms and other summaries of a view's cells.</description>

  <dependencies>
    <dependency>
      <groupId>dev.viewsmith</groupId>
      <artifactId>viewsmith-lattice</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
  </dependencies>
</project>
