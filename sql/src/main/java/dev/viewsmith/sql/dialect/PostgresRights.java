package dev.viewsmith.sql.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes the block that gives relations the rights of the tables that they are made from, as those
 * are when it runs. A role gets a relation's columns if it may read all that its rows are made
 * from, and of those each one whose own sources it may read.
 */
record PostgresRights(PlPgSql code) {
  /** A plain view shows what the policies of the tables under it let through. */
  private static final String SECURED =
      """
      WITH RECURSIVE used (id) AS (
            SELECT unnest(%s)::oid
            UNION SELECT refobjid FROM used JOIN pg_class AS c ON c.oid = id AND relkind = 'v'
              JOIN pg_rewrite AS w ON ev_class = id
              JOIN pg_depend ON classid = w.tableoid AND objid = w.oid AND refclassid = c.tableoid)
          SELECT 1 FROM used JOIN pg_class ON oid = id WHERE relrowsecurity\
      """;

  /** A member has more groups than any group of its own has, so that order puts groups first. */
  private static final String BLOCK =
      """
      DECLARE
        ours regclass[] := ARRAY(SELECT to_regclass(unnest(%s)));
        r record;
      BEGIN
        -- Take back every right, also those that default privileges gave.
        FOR r IN SELECT DISTINCT c.oid::regclass AS relation, coalesce(rolname, 'public') AS who
          FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid,
            aclexplode(nullif(relacl || attacl, ARRAY[]::aclitem[])) LEFT JOIN pg_roles AS g ON g.oid = grantee
          WHERE c.oid = ANY (ours) AND grantee <> relowner
        LOOP
          EXECUTE format('REVOKE ALL ON %%s FROM %%I CASCADE', r.relation, r.who);
        END LOOP;
        IF EXISTS (%s) THEN
          RAISE WARNING 'A table of the cube has row-level security, so only their owner may now read the views.';
          RETURN;
        END IF;
        -- Grant what the tables allow: to PUBLIC, then to groups, then to roles that still lack it.
        FOR r IN WITH needs (relation, stored, source, columns) AS (VALUES
            %s),
          roles (who, groups) AS (SELECT 'public'::name, 0 UNION ALL
            SELECT rolname, (SELECT count(*) FROM pg_roles AS g WHERE pg_has_role(m.oid, g.oid, 'USAGE'))
            FROM pg_roles AS m WHERE has_any_column_privilege(m.oid, %s, 'SELECT')),
          unmet AS (SELECT who, to_regclass(relation) AS relation, stored
            FROM roles, needs JOIN pg_class ON oid = source::regclass
            WHERE NOT (has_schema_privilege(who, relnamespace, 'USAGE') AND has_any_column_privilege(who, oid, 'SELECT')
              AND true = ALL (SELECT has_column_privilege(who, oid, unnest(columns), 'SELECT'))))
          SELECT who, attrelid::regclass AS relation, bool_and(allowed) AS whole,
            array_agg(attname::text ORDER BY attnum) FILTER (WHERE allowed) AS columns
          FROM roles, pg_attribute,
            LATERAL (SELECT (who, attname::text) NOT IN (SELECT who, stored FROM unmet WHERE stored IS NOT NULL)) AS a (allowed)
          WHERE attrelid = ANY (ours) AND attnum > 0 AND NOT attisdropped
            AND NOT EXISTS (SELECT FROM unmet WHERE unmet.who = roles.who AND relation = attrelid)
          GROUP BY groups, who, attrelid ORDER BY groups
        LOOP
          IF r.whole AND NOT has_table_privilege(r.who, r.relation, 'SELECT') THEN
            EXECUTE format('GRANT SELECT ON %%s TO %%I', r.relation, r.who);
          ELSIF false = ANY (SELECT has_column_privilege(r.who, r.relation, unnest(r.columns), 'SELECT')) THEN
            EXECUTE format('GRANT SELECT (%%s) ON %%s TO %%I',
              (SELECT string_agg(quote_ident(c), ', ') FROM unnest(r.columns) AS c), r.relation, r.who);
          END IF;
        END LOOP;
      END
      """;

  /** Returns a query that has rows if some of these tables have row-level security. */
  String secured(List<String> tables) {
    return SECURED.formatted(code.relations(tables));
  }

  /** Returns the block. The first of the tables is one that every relation reads. */
  String block(List<String> tables, Ddl.Lineage lineage) {
    Dialect dialect = code.dialect();
    List<String> needs = new ArrayList<>();
    lineage
        .rows()
        .forEach(
            (relation, reads) -> needs.addAll(needs(dialect.text(relation) + ", NULL", reads)));
    lineage
        .columns()
        .forEach((column, reads) -> needs.addAll(needs("NULL, " + dialect.text(column), reads)));
    return PlPgSql.block(
        BLOCK.formatted(
            code.array(lineage.rows().keySet(), "text"),
            secured(tables),
            String.join(",\n      ", needs),
            dialect.text(tables.get(0))));
  }

  private List<String> needs(String subject, Map<String, Set<String>> reads) {
    return reads.entrySet().stream()
        .map(
            read ->
                "("
                    + subject
                    + ", "
                    + code.dialect().text(read.getKey())
                    + ", "
                    + code.array(read.getValue(), "text")
                    + ")")
        .toList();
  }
}
