package dev.viewsmith.sql.dialect;

import dev.viewsmith.sql.dialect.TypeRules.Typed;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.List;

/** DuckDB has no styles or locales, so only instants and the clock need a session. */
final class DuckDbVolatility extends VolatilityRules {
  DuckDbVolatility(TypeRules types, FunctionList functions) {
    super(types, functions);
  }

  @Override
  boolean isFixedCall(String name, List<Typed> args) {
    return switch (name) {
      case "epoch", "epoch_ms", "epoch_us", "epoch_ns" ->
          args.size() == 1 && args.get(0).type().is(TypeFamily.INSTANT);
      default -> super.isFixedCall(name, args);
    };
  }

  @Override
  boolean needsSession(String name, List<Typed> args) {
    return name.endsWith("strptime")
        && !DuckDbTypeRules.hasPlainPatterns(args.get(args.size() - 1).expr());
  }
}
