<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.viewsmith</groupId>
    <artifactId>viewsmith</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>viewsmith-report</artifactId>
  <description>Charts, the lattice's layout and HTML pages. It needs no display.</description>

  <dependencies>
    <dependency>
      <groupId>dev.viewsmith</groupId>
      <artifactId>viewsmith-advisor</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
