<?xml version='1.0' encoding='UTF-8'?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Tea &#38; Co's till -->
  <artifactId>till</artifactId>
  <version>1.4.2</version>
  <properties />
</project>
