package dev.viewsmith.sources.effects;

import dev.viewsmith.sources.engine.Database;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * PostgreSQL's functions, operators, relations and types. A compiled function is taken at its word.
 * One in SQL or PL/pgSQL is read, since nothing keeps a stable function from calling a volatile
 * one.
 */
public final class PostgresDefinitions implements Definitions {
  /** What IN, BETWEEN, LIKE, USING and the like stand for, and "::" for casts made unasked. */
  private static final Set<Mention> IMPLIED =
      Stream.of("<=", ">=", "<>", "!~~*", "::")
          .map(symbols -> new Mention(Mention.Kind.OPERATOR, symbols))
          .collect(Collectors.toUnmodifiableSet());

  /** Objects below this number came with the server. */
  private static final int FIRST_USER_OID = 16_384;

  /** A function that takes {@code internal}, as TABLESAMPLE's do, cannot be called from SQL. */
  private static final String FUNCTIONS =
      """
      SELECT 'the function ' || p.proname,
        CASE
          WHEN p.provolatile = 'v' THEN 'is volatile'
          WHEN p.proname IN ('txid_current', 'pg_current_xact_id') THEN 'takes a transaction ID'
          WHEN l.lanname NOT IN ('internal', 'c', 'sql', 'plpgsql')
            THEN 'is written in ' || l.lanname
          WHEN l.lanname IN ('internal', 'c')
            AND p.proname ~ '_to_xml|^crosstab|^connectby$|^xpath_table$'
            THEN 'runs SQL from a string'
        END,
        CASE WHEN p.oid >= FIRST_USER_OID THEN concat_ws(E'\\n',
          pg_get_function_arguments(p.oid),
          pg_get_function_result(p.oid),
          (SELECT string_agg(step::text || '()', ' ')
           FROM pg_aggregate a, unnest(ARRAY[a.aggtransfn, a.aggfinalfn, a.aggcombinefn,
             a.aggmtransfn, a.aggminvtransfn, a.aggmfinalfn]) AS step
           WHERE a.aggfnoid = p.oid),
          CASE
            WHEN l.lanname = 'internal' THEN quote_ident(p.prosrc) || '()'
            WHEN l.lanname = 'c' THEN NULL
            WHEN p.prosrc = '' THEN pg_get_functiondef(p.oid)
            ELSE p.prosrc
          END) END
      FROM pg_proc p JOIN pg_language l ON l.oid = p.prolang
      WHERE p.proname = word::name AND 'internal'::regtype <> ALL (p.proargtypes)
        AND (kind = 'CALL'
          OR kind = 'FIELD' AND p.pronargs >= 1 AND p.pronargs - p.pronargdefaults <= 1)
      """;

  private static final String OPERATORS =
      """
      SELECT 'the operator ' || o.oprname, NULL, o.oprcode::text || '() ' || o.oprresult::regtype
      FROM pg_operator o
      WHERE kind = 'OPERATOR' AND o.oid >= FIRST_USER_OID AND strpos(word, o.oprname::text) > 0
      """;

  /** A cast from or to a user's type is found with that type. */
  private static final String CASTS =
      """
      SELECT 'the cast from ' || c.castsource::regtype || ' to ' || c.casttarget::regtype, NULL,
        c.castfunc::regproc::text || '()'
      FROM pg_cast c
      WHERE kind = 'OPERATOR' AND word = '::' AND c.oid >= FIRST_USER_OID
        AND c.castsource < FIRST_USER_OID AND c.casttarget < FIRST_USER_OID
      """;

  private static final String RELATIONS =
      """
      SELECT CASE r.relkind WHEN 'v' THEN 'the view ' ELSE 'the table ' END || r.relname,
        CASE WHEN r.relkind = 'f' THEN 'is a foreign table' END,
        concat_ws(' ',
          CASE WHEN r.relkind = 'v' THEN pg_get_viewdef(r.oid) END,
          (SELECT string_agg(pg_get_expr(polqual, polrelid), ' ')
           FROM pg_policy WHERE polrelid = r.oid AND polcmd IN ('r', '*') AND r.relrowsecurity),
          (SELECT string_agg(inhrelid::regclass::text, ' ')
           FROM pg_inherits JOIN pg_class child ON child.oid = inhrelid
           WHERE inhparent = r.oid AND (child.relkind = 'f' OR child.relhassubclass)))
      FROM pg_class r
      WHERE kind = 'NAME' AND r.relname = word::name AND r.relkind IN ('r', 'p', 'v', 'f')
      """;

  /** Each relation has a type of its own name, which leads to the types of its columns. */
  private static final String TYPES =
      """
      SELECT 'the type ' || t.typname, NULL,
        concat_ws(' ', t.typbasetype::regtype, t.typelem::regtype,
          (SELECT string_agg(DISTINCT atttypid::regtype::text, ' ')
           FROM pg_attribute WHERE attrelid = t.typrelid AND atttypid >= FIRST_USER_OID),
          (SELECT string_agg(pg_get_constraintdef(oid), ' ')
           FROM pg_constraint WHERE contypid = t.oid),
          (SELECT string_agg(castfunc::regproc::text || '()', ' ')
           FROM pg_cast
           WHERE t.oid IN (castsource, casttarget) OR t.typarray IN (castsource, casttarget)),
          (SELECT string_agg(amproc::text || '()', ' ')
           FROM pg_amproc WHERE amproclefttype = t.oid))
      FROM pg_type t
      WHERE kind = 'NAME' AND t.typname = word::name AND t.oid >= FIRST_USER_OID
      """;

  private static final String ALL =
      String.join("UNION ALL\n", FUNCTIONS, OPERATORS, CASTS, RELATIONS, TYPES)
          .replace("FIRST_USER_OID", String.valueOf(FIRST_USER_OID));

  private final Database database;
  private final boolean backslashEscapes;

  public PostgresDefinitions(Database database) {
    this.database = database;
    this.backslashEscapes =
        "off".equals(database.query("SHOW standard_conforming_strings").rows().get(0).get(0));
  }

  @Override
  public List<Definition> find(Set<Mention> mentions) {
    String asked =
        mentions.stream()
            .filter(mention -> mention.kind() != Mention.Kind.STRING)
            .map(mention -> "('" + mention.kind() + "', " + literal(mention.text()) + ")")
            .collect(Collectors.joining(", "));
    if (asked.isEmpty()) {
      return List.of();
    }
    return database
        .query(
            "SELECT * FROM (VALUES "
                + asked
                + ") AS asked (kind, word), LATERAL ("
                + ALL
                + ") AS found ORDER BY 3, 4")
        .rows()
        .stream()
        .map(
            row ->
                new Definition(
                    new Mention(
                        Mention.Kind.valueOf(String.valueOf(row.get(0))),
                        String.valueOf(row.get(1))),
                    String.valueOf(row.get(2)),
                    row.get(3) instanceof String fault ? fault : null,
                    Objects.toString(row.get(4), "")))
        .toList();
  }

  /** Returns a string that is read alike under either rule for backslashes. */
  private static String literal(String text) {
    return "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'";
  }

  @Override
  public Set<Mention> implied() {
    return IMPLIED;
  }

  @Override
  public boolean backslashEscapes() {
    return backslashEscapes;
  }
}
