package dev.viewsmith.sql.dialect;

import static java.util.Objects.requireNonNull;

import dev.viewsmith.sql.table.Access;
import dev.viewsmith.sql.table.ExactType;
import dev.viewsmith.sql.table.Placement;
import dev.viewsmith.sql.table.Table;
import dev.viewsmith.sql.type.Equality;
import dev.viewsmith.sql.type.SqlType;
import dev.viewsmith.sql.type.TypeFamily;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks PostgreSQL. It creates nothing, so it runs in a read-only transaction. */
record PostgresCatalog(BaseDialect dialect, Catalogs engine) implements Catalog {
  private static final String RELATION =
      """
      SELECT c.oid, current_database(), n.nspname, pg_table_is_visible(c.oid),
        EXISTS (SELECT FROM pg_catalog.pg_class o
          WHERE o.relname = c.relname AND o.oid <> c.oid AND o.relkind IN ('r', 'p', 'v', 'm', 'f')),
        c.relkind IN ('r', 'p', 'v') AND has_table_privilege(c.oid, 'SELECT')
      FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relname = CAST(%s AS name) AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND (%s)
      ORDER BY 4 DESC LIMIT 1\
      """;

  /** The first column of each whole index, and then the partitions' key with their number. */
  private static final String ACCESS =
      """
      SELECT a.attname, CAST(NULL AS bigint) FROM pg_catalog.pg_index i
      JOIN pg_catalog.pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[0]
      WHERE i.indrelid = to_regclass(%1$s) AND i.indisvalid AND i.indpred IS NULL
      UNION
      SELECT a.attname, (SELECT count(*) FROM pg_catalog.pg_inherits WHERE inhparent = p.partrelid)
      FROM pg_catalog.pg_partitioned_table p
      JOIN pg_catalog.pg_attribute a ON a.attrelid = p.partrelid AND a.attnum = p.partattrs[0]
      WHERE p.partrelid = to_regclass(%1$s)
      ORDER BY 1\
      """;

  /**
   * A view's stored tree names each function by its number, even a built-in one, on which no
   * dependency is recorded. A user's stable function may read anything. An empty reason means that
   * only the session's time zone matters.
   */
  private static final String RESTRICTION =
      """
      WITH RECURSIVE under(oid) AS (
        SELECT CAST(%1$s AS oid)
        UNION
        SELECT d.refobjid FROM under
        JOIN pg_catalog.pg_class v ON v.oid = under.oid AND v.relkind = 'v'
        JOIN pg_catalog.pg_rewrite r ON r.ev_class = v.oid AND r.ev_type = '1'
        JOIN pg_catalog.pg_depend d ON d.classid = CAST('pg_catalog.pg_rewrite' AS regclass)
          AND d.objid = r.oid AND d.refclassid = CAST('pg_catalog.pg_class' AS regclass)),
      trees(tree) AS (
        SELECT CAST(r.ev_action AS text) FROM under
        JOIN pg_catalog.pg_class v ON v.oid = under.oid AND v.relkind = 'v'
        JOIN pg_catalog.pg_rewrite r ON r.ev_class = v.oid AND r.ev_type = '1')
      SELECT CASE WHEN c.oid = %1$s THEN 'has row-level security'
        ELSE 'reads ' || c.relname || ', which has row-level security' END, 1
      FROM under JOIN pg_catalog.pg_class c ON c.oid = under.oid WHERE c.relrowsecurity
      UNION ALL
      SELECT 'is a view that needs its reader''s own rights on the tables under it', 2
      FROM under JOIN pg_catalog.pg_class c ON c.oid = under.oid, pg_options_to_table(c.reloptions)
      WHERE CASE option_name WHEN 'security_invoker' THEN CAST(option_value AS boolean) END
      UNION ALL
      SELECT 'is a view that reads the role or the clock', 2 FROM trees WHERE tree LIKE '%%{SQLVALUEFUNCTION %%'
      UNION ALL
      SELECT 'is a view that calls ' || p.proname || '()', 3
      FROM trees, regexp_matches(tree, ':(?:funcid|opfuncid) ([0-9]+)', 'g') AS called(id)
      JOIN pg_catalog.pg_proc p ON p.oid = CAST(called.id[1] AS oid)
      WHERE p.provolatile = 'v' OR NOT has_function_privilege('public', p.oid, 'EXECUTE')
        OR (p.provolatile = 's' AND (
        p.pronamespace <> CAST('pg_catalog' AS regnamespace) OR p.pronargs = 0
        OR p.proname ~ '^(current_|has_|pg_|row_security_active$|age$)'))
      UNION ALL
      SELECT '', 4
      FROM trees, regexp_matches(tree, ':(?:funcid|opfuncid) ([0-9]+)', 'g') AS called(id)
      JOIN pg_catalog.pg_proc p ON p.oid = CAST(called.id[1] AS oid)
      WHERE p.provolatile = 's' AND CAST('timestamptz' AS regtype) = ANY (p.prorettype || CAST(p.proargtypes AS oid[]))
      ORDER BY 2, 1 LIMIT 1\
      """;

  /**
   * Describes the rows of a relation {@code typed(label, type, modifier, folded)}, with domains
   * resolved.
   */
  private static final String TYPES =
      """
      SELECT typed.label, format_type(base.type, base.modifier),
        typed.folded OR element.typname = 'citext', element.typtype = 'e'
      FROM (%s) AS typed(label, type, modifier, folded),
      LATERAL (
        WITH RECURSIVE chain(type, modifier, depth) AS (
          SELECT typed.type, typed.modifier, 0
          UNION ALL
          SELECT d.typbasetype, d.typtypmod, depth + 1
          FROM chain JOIN pg_catalog.pg_type d ON d.oid = chain.type AND d.typtype = 'd')
        SELECT type, modifier FROM chain ORDER BY depth DESC LIMIT 1) AS base
      JOIN pg_catalog.pg_type t ON t.oid = base.type
      JOIN pg_catalog.pg_type element ON element.oid = CASE t.typcategory WHEN 'A' THEN t.typelem ELSE t.oid END\
      """;

  private static final String COLUMNS =
      """
      SELECT a.attname, a.atttypid, a.atttypmod, coalesce(NOT c.collisdeterministic, false)
      FROM pg_catalog.pg_attribute a LEFT JOIN pg_catalog.pg_collation c ON c.oid = a.attcollation
      WHERE a.attrelid = %s AND a.attnum > 0 AND NOT a.attisdropped\
      """;

  /** The outer join makes one row of NULLs that have the query's types. */
  private static final String RESULTS =
      """
      SELECT v.label, CAST(v.type AS oid), -1, EXISTS (
        SELECT FROM pg_catalog.pg_collation c WHERE NOT c.collisdeterministic AND v.name IN (
          quote_ident(c.collname), CAST(c.collnamespace AS regnamespace) || '.' || quote_ident(c.collname)))
      FROM (SELECT) AS one LEFT JOIN (SELECT * FROM (%s
      ) AS whole LIMIT 0) AS q ON true, LATERAL (VALUES %s) AS v(label, type, name)\
      """;

  /**
   * It leaves out the built-in functions that serve operators, indexes, aggregates, types and
   * administrators. A call of one of those is then unknown, which is safe. The numbers of users'
   * objects start at 16384. A user's function counts as stable, and so is never stored, if some
   * role may not call it or another search path may find its namesake.
   */
  private static final String FUNCTIONS =
      """
      WITH RECURSIVE base(oid, type) AS (
        SELECT oid, oid FROM pg_catalog.pg_type WHERE typtype <> 'd'
        UNION ALL
        SELECT d.oid, base.type FROM base JOIN pg_catalog.pg_type d ON d.typbasetype = base.oid),
      named(oid, name) AS (
        SELECT oid, CASE WHEN format_type(type, -1) ~ '[|,?]' THEN 'any' ELSE format_type(type, -1) END FROM base),
      serving(oid) AS (
        SELECT amproc FROM pg_catalog.pg_amproc
        UNION SELECT unnest(ARRAY[aggtransfn, aggfinalfn, aggcombinefn, aggmtransfn, aggminvtransfn]) FROM pg_catalog.pg_aggregate
        UNION SELECT unnest(ARRAY[typoutput, typsend, typmodout]) FROM pg_catalog.pg_type
        UNION SELECT objoid FROM pg_catalog.pg_description
          WHERE classoid = CAST('pg_catalog.pg_proc' AS regclass) AND description LIKE 'implementation of %')
      SELECT p.proname || '|'
        || CASE WHEN p.proretset THEN 'o' WHEN p.prokind = 'f' THEN 's' ELSE CAST(p.prokind AS text) END
        || CASE WHEN p.oid >= 16384 AND p.provolatile = 'i' AND (
            NOT has_function_privilege('public', p.oid, 'EXECUTE') OR EXISTS (
              SELECT FROM pg_catalog.pg_proc o
              WHERE o.proname = p.proname AND o.oid >= 16384 AND o.pronamespace <> p.pronamespace))
          THEN 's' ELSE CAST(p.provolatile AS text) END
        || CASE WHEN p.oid < 16384 THEN '' ELSE 'u' END
        || '|' || result.name || '|' || coalesce(string_agg(parameter.name
          || CASE WHEN a.place = p.pronargs AND p.provariadic <> 0 THEN '...' ELSE '' END
          || CASE WHEN a.place > p.pronargs - p.pronargdefaults THEN '?' ELSE '' END, ',' ORDER BY a.place), '')
      FROM pg_catalog.pg_proc p
      JOIN named result ON result.oid = p.prorettype
      LEFT JOIN LATERAL unnest(CAST(p.proargtypes AS oid[])) WITH ORDINALITY AS a(type, place) ON true
      LEFT JOIN named parameter
        ON parameter.oid = CASE WHEN a.place = p.pronargs AND p.provariadic <> 0 THEN p.provariadic ELSE a.type END
      WHERE p.prokind <> 'p' AND p.proname !~ '[|]'
        AND p.pronamespace IN (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname = ANY (current_schemas(true)))
        AND result.name !~ '^(internal|cstring|trigger|event_trigger|.*_handler)$'
        AND NOT CAST(p.proargtypes AS oid[]) && CAST(CAST('{internal,cstring}' AS regtype[]) AS oid[])
        AND (p.oid >= 16384 OR p.proname IN ('textregexeq', 'pg_typeof', 'pg_size_pretty')
          OR (p.oid NOT IN (SELECT oid FROM serving) AND p.proname !~ '^(pg_|has_|binary_upgrade_|lo_|txid_|RI_)'))
      GROUP BY p.oid, p.proname, p.pronamespace, p.proretset, p.prokind, p.provolatile, result.name\
      """;

  /** These are part of the grammar, so the catalog does not have them. */
  private static final List<String> KEYWORDS =
      List.of(
          "coalesce|si|any|any...",
          "greatest|si|any|any...",
          "least|si|any|any...",
          "nullif|si|any|any,any",
          "grouping|si|integer|any...");

  @Override
  public Table describe(Table table) {
    String schema = table.schema();
    String where =
        schema == null
            ? "pg_table_is_visible(c.oid) OR n.nspname = 'public'"
            : "n.nspname = CAST(" + dialect.text(schema) + " AS name)";
    List<List<@Nullable String>> found =
        engine.rows(RELATION.formatted(dialect.text(table.name()), where));
    if (found.isEmpty()) {
      return table;
    }
    List<@Nullable String> row = found.get(0);
    long id = Long.parseLong(Catalog.text(row, 0));
    String restriction =
        engine.rows(RESTRICTION.formatted(id)).stream()
            .map(reason -> Catalog.text(reason, 0))
            .findFirst()
            .orElse(null);
    return Catalog.withTypes(table, exactTypes(COLUMNS.formatted(id)))
        .withPlacement(
            new Placement(
                Catalog.text(row, 1),
                Catalog.text(row, 2),
                Catalog.flag(row, 3),
                Catalog.flag(row, 4),
                Catalog.flag(row, 5),
                "".equals(restriction) ? null : restriction,
                "".equals(restriction)));
  }

  private Map<String, ExactType> exactTypes(String typed) {
    Map<String, ExactType> types = new HashMap<>();
    for (List<@Nullable String> row : engine.rows(TYPES.formatted(typed))) {
      String name = Catalog.text(row, 1);
      SqlType type = Types.element(dialect.typeNames().read(name));
      // The length of a computed CHAR is not told, and it alone does not make the text folded.
      Equality equality =
          Catalog.flag(row, 2)
              ? Equality.FOLDED
              : Catalog.flag(row, 3) || type.is(TypeFamily.TEXT)
                  ? Equality.IDENTICAL
                  : type.equality();
      types.put(Catalog.text(row, 0), new ExactType(name, equality));
    }
    return types;
  }

  @Override
  public List<ExactType> types(String query, int columns) {
    String values =
        IntStream.range(0, columns)
            .mapToObj(
                i ->
                    "('c%1$s', pg_typeof(q.c%1$s), pg_collation_for(CAST(q.c%1$s AS text)) COLLATE \"C\")"
                        .formatted(i))
            .collect(Collectors.joining(", "));
    Map<String, ExactType> types = exactTypes(RESULTS.formatted(query, values));
    return IntStream.range(0, columns).mapToObj(i -> requireNonNull(types.get("c" + i))).toList();
  }

  @Override
  public List<String> functions() {
    return Stream.concat(
            KEYWORDS.stream(), engine.rows(FUNCTIONS).stream().map(row -> Catalog.text(row, 0)))
        .distinct()
        .sorted()
        .toList();
  }

  @Override
  public String viewSchema(String factSchema) {
    String fact = dialect.text(factSchema);
    return Catalog.text(
        engine
            .rows(
                "SELECT CASE WHEN NOT has_schema_privilege(%1$s, 'CREATE') AND has_schema_privilege(current_schema(), 'CREATE') THEN current_schema() ELSE %1$s END"
                    .formatted(fact))
            .get(0),
        0);
  }

  @Override
  public Access access(Table table, Placement placement) {
    List<List<@Nullable String>> rows =
        engine.rows(
            ACCESS.formatted(
                dialect.text(
                    dialect.quoted(placement.schema()) + "." + dialect.quoted(table.name()))));
    Optional<List<@Nullable String>> key =
        rows.stream().filter(row -> row.get(1) != null).findFirst();
    return new Access(
        rows.stream()
            .filter(row -> row.get(1) == null)
            .map(row -> requireNonNull(row.get(0)))
            .toList(),
        key.map(row -> row.get(0)).orElse(null),
        key.map(row -> Integer.parseInt(requireNonNull(row.get(1)))).orElse(0));
  }
}
