package dev.viewsmith.advisor.cost;

import dev.viewsmith.lattice.View;
import dev.viewsmith.sql.rewrite.Layout;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The bytes that an engine stores. They are measured where that was done, and else come from the
 * engine's formula, scaled by how far off that was for the measured views.
 */
public final class EngineFootprint implements Footprint {
  private record Built(View view, long rows, Layout layout) {}

  private final Storage storage;
  private final long factRows;
  private final List<List<View>> storedFrom;
  private final Map<View, List<StoredColumn>> columns = new ConcurrentHashMap<>();
  private final Map<View, Long> widths = new ConcurrentHashMap<>();
  private final Map<Built, Long> measured = new HashMap<>();
  private final Map<View, Long> charged;
  private final double scale;

  /** Takes, for each aggregate, the least views that store it. */
  public EngineFootprint(Storage storage, long factRows, List<List<View>> storedFrom) {
    this(storage, factRows, storedFrom, Map.of());
  }

  private EngineFootprint(
      Storage storage, long factRows, List<List<View>> storedFrom, Map<View, Long> charged) {
    this.charged = charged;
    this.storage = storage;
    this.factRows = factRows;
    this.storedFrom = storedFrom;
    double real = 0;
    double foretold = 0;
    for (Storage.Measured each : storage.measured()) {
      measured.put(new Built(each.view(), each.rows(), each.layout()), each.bytes());
      real += (double) each.bytes();
      foretold += (double) formula(each.view(), columns(each.view()), each.rows(), each.layout());
    }
    // A formula that was too high is left alone, so that what has not been measured still fits.
    scale = real > foretold ? real / foretold : 1;
  }

  @Override
  public Optional<Storage> storage() {
    return Optional.of(storage);
  }

  @Override
  public Footprint withMeasured(View view, long rows, Layout layout, long bytes) {
    return new EngineFootprint(
        storage.with(view, layout, rows, bytes), factRows, storedFrom, charged);
  }

  @Override
  public Footprint charging(Map<View, Long> bytes) {
    return new EngineFootprint(storage, factRows, storedFrom, bytes);
  }

  @Override
  public Footprint storing(List<List<View>> others) {
    return new EngineFootprint(storage, factRows, others, charged);
  }

  @Override
  public boolean isMeasured(View view, long rows, Layout layout) {
    return measured.containsKey(new Built(view, rows, layout));
  }

  @Override
  public long rowBytes(View view) {
    return widths.computeIfAbsent(
        view, unused -> columns(view).stream().mapToLong(StoredColumn::width).sum());
  }

  @Override
  public long bytes(View view, long rows, Layout layout) {
    return bytesOf(view, columns(view), rows, layout);
  }

  @Override
  public long bytes(View view, List<Integer> aggregates, long rows, Layout layout) {
    return bytesOf(
        view,
        Stream.concat(
                Arrays.stream(view.levels()).mapToObj(storage.levels()::get),
                aggregates.stream().map(storage.aggregates()::get))
            .toList(),
        rows,
        layout);
  }

  private long bytesOf(View view, List<StoredColumn> stored, long rows, Layout layout) {
    Long known = charged.getOrDefault(view, measured.get(new Built(view, rows, layout)));
    if (known != null) {
      return known;
    }
    long unit = storage.engine().leastBytes();
    return unit * Math.round(scale * (double) formula(view, stored, rows, layout) / (double) unit);
  }

  private List<StoredColumn> columns(View view) {
    return columns.computeIfAbsent(
        view,
        unused ->
            Stream.concat(
                    Arrays.stream(view.levels()).mapToObj(storage.levels()::get),
                    IntStream.range(0, storedFrom.size())
                        .filter(i -> storedFrom.get(i).stream().anyMatch(view::answers))
                        .mapToObj(storage.aggregates()::get))
                .toList());
  }

  private long formula(View view, List<StoredColumn> stored, long rows, Layout layout) {
    List<Integer> levels = Arrays.stream(view.levels()).boxed().toList();
    UnaryOperator<List<Integer>> positions = some -> some.stream().map(levels::indexOf).toList();
    List<Integer> key = positions.apply(layout.key(view));

    StoredTable table =
        new StoredTable(
            rows,
            Math.max(1, (double) factRows / (double) Math.max(1, rows)),
            stored,
            layout.order().isEmpty() ? List.of() : key,
            key.isEmpty() && !stored.isEmpty() ? List.of(0) : key,
            layout.indexes().stream()
                .map(positions)
                .filter(index -> Collections.indexOfSubList(key, index) != 0)
                .toList());
    return switch (storage.engine()) {
      case DUCKDB -> ColumnFiles.inDuckDb(table);
      case POSTGRES -> PostgresPages.bytes(table);
      case SPARK -> ColumnFiles.inParquet(table);
    };
  }
}
