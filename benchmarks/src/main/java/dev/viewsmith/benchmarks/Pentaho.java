package dev.viewsmith.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.lattice.Levels;
import dev.viewsmith.lattice.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pentaho.aggdes.algorithm.Algorithm;
import org.pentaho.aggdes.algorithm.impl.MonteCarloAlgorithm;
import org.pentaho.aggdes.model.Aggregate;
import org.pentaho.aggdes.model.Attribute;
import org.pentaho.aggdes.model.Dialect;
import org.pentaho.aggdes.model.Dimension;
import org.pentaho.aggdes.model.Measure;
import org.pentaho.aggdes.model.Schema;
import org.pentaho.aggdes.model.StatisticsProvider;
import org.pentaho.aggdes.model.Table;

/**
 * Shows exact sizes to the algorithm of Pentaho's aggregate designer that Calcite uses, with space
 * in rows.
 */
record Pentaho(Levels levels, Map<View, Long> rows, long factRows, List<Attribute> attributes)
    implements Schema, StatisticsProvider, Table {
  private static final int TIME_LIMIT_SECONDS = 30;

  static Map<View, Long> select(Levels levels, Map<View, Long> rows, long factRows, long budget) {
    Pentaho schema = new Pentaho(levels, rows, factRows, new ArrayList<>());
    IntStream.range(0, levels.size())
        .forEach(level -> schema.attributes().add(new Column(schema, level)));
    return new MonteCarloAlgorithm()
            .run(
                schema,
                Map.of(
                    Algorithm.ParameterEnum.COST_LIMIT,
                    (double) budget,
                    Algorithm.ParameterEnum.TIME_LIMIT_SECONDS,
                    TIME_LIMIT_SECONDS),
                (message, done) -> {})
            .getAggregates()
            .stream()
            .map(aggregate -> schema.view(aggregate.getAttributes()))
            .distinct()
            .collect(Collectors.toMap(view -> view, rows::get));
  }

  private View view(List<Attribute> some) {
    return levels.close(View.of(some.stream().mapToInt(attributes::indexOf).toArray()));
  }

  private static final class Column implements Attribute {
    private final Pentaho schema;
    private final int level;

    Column(Pentaho schema, int level) {
      this.schema = schema;
      this.level = level;
    }

    @Override
    public String getLabel() {
      return schema.levels().get(level).name();
    }

    @Override
    public Table getTable() {
      return schema;
    }

    @Override
    public double estimateSpace() {
      return 1;
    }

    @Override
    public String getCandidateColumnName() {
      return getLabel();
    }

    @Override
    public String getDatatype(Dialect dialect) {
      return "INTEGER";
    }

    @Override
    public List<Attribute> getAncestorAttributes() {
      return Arrays.stream(schema.levels().closure(level).minus(View.of(level)).levels())
          .mapToObj(schema.attributes()::get)
          .toList();
    }
  }

  @Override
  public double getFactRowCount() {
    return (double) factRows;
  }

  @Override
  public double getRowCount(List<Attribute> some) {
    return requireNonNull(rows.get(view(some)));
  }

  @Override
  public double getSpace(List<Attribute> some) {
    return getRowCount(some);
  }

  @Override
  public double getLoadTime(List<Attribute> some) {
    return getRowCount(some);
  }

  @Override
  public List<? extends Table> getTables() {
    return List.of(this);
  }

  @Override
  public List<Measure> getMeasures() {
    return List.of();
  }

  @Override
  public List<? extends Dimension> getDimensions() {
    return List.of();
  }

  @Override
  public List<? extends Attribute> getAttributes() {
    return attributes;
  }

  @Override
  public StatisticsProvider getStatisticsProvider() {
    return this;
  }

  @Override
  public Dialect getDialect() {
    throw new UnsupportedOperationException("Selection writes no SQL");
  }

  @Override
  public String generateAggregateSql(Aggregate aggregate, List<String> columns) {
    throw new UnsupportedOperationException("Selection writes no SQL");
  }

  @Override
  public String getLabel() {
    return "facts";
  }

  @Override
  public @Nullable Table getParent() {
    return null;
  }
}
