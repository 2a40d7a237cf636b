/** Facts on Apache Spark, whose jars cannot be modules. */
@org.jspecify.annotations.NullMarked
package dev.viewsmith.spark;
