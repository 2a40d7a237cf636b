package dev.viewsmith.sql.dialect;

/** Writes the block that refreshes materialized views, beside their readers wherever it can. */
record PostgresRefresh(PlPgSql code) {
  /**
   * A concurrent refresh writes the difference to the view as its snapshot shows it, so no other
   * refresh may end after that snapshot. The lock keeps out those that have not ended. One that
   * just has is known by the view's row in pg_class, which every refresh replaces.
   */
  private static final String RIVALS =
      """
      SELECT FROM pg_class WHERE oid = ANY (views) AND CASE
            WHEN NOT pg_try_advisory_xact_lock(tableoid::int, oid::int) THEN true
            WHEN xmax <> 0 THEN txid_status(txid_current() - age(xmax)) = 'committed' END\
      """;

  /** A materialized view follows a table through a rename. */
  private static final String SWAPPED =
      """
      SELECT FROM pg_rewrite AS r JOIN pg_depend ON classid = r.tableoid AND objid = r.oid
          WHERE ev_class = ANY (views) AND refclassid = 'pg_class'::regclass
            AND refobjid <> ALL (views || %s)\
      """;

  /**
   * A plain refresh builds the indexes anew, and would fail on a long value too, so they are set
   * aside. A key that was left out is tried again, since its long value may be gone.
   */
  private static final String BLOCK =
      """
      BEGIN
        IF EXISTS (%s) THEN
          RAISE WARNING 'A table of the cube now has row-level security, so the views are not refreshed.';
          RETURN;
        END IF;
      %sDECLARE
        views regclass[] := %s;
        keys text[] := %s;
        target regclass;
        old record;
        indexes text[];
        command text;
      BEGIN
      %s  FOREACH target IN ARRAY views LOOP
          BEGIN
            EXECUTE format('REFRESH MATERIALIZED VIEW CONCURRENTLY %%s', target);
          EXCEPTION WHEN program_limit_exceeded OR object_not_in_prerequisite_state OR feature_not_supported THEN
            RAISE NOTICE '%% is refreshed while its readers wait: %%', target, SQLERRM;
            indexes := ARRAY(SELECT format('CREATE UNIQUE INDEX ON %%s (%%s)', target, keys[array_position(views, target)])
              WHERE NOT EXISTS (SELECT FROM pg_index WHERE indrelid = target AND indisunique));
            FOR old IN SELECT indexrelid::regclass AS id FROM pg_index WHERE indrelid = target LOOP
              indexes := indexes || pg_get_indexdef(old.id);
              EXECUTE format('DROP INDEX %%s', old.id);
            END LOOP;
            EXECUTE format('REFRESH MATERIALIZED VIEW %%s', target);
            FOREACH command IN ARRAY indexes LOOP
              BEGIN
                EXECUTE command;
              EXCEPTION WHEN program_limit_exceeded THEN
                RAISE NOTICE 'A value is too long for an index, which is left out: %%', command;
              END;
            END LOOP;
          END;
          EXECUTE format('ANALYZE %%s', target);
        END LOOP;
      END;
      END
      """;

  /**
   * Returns the block. The guards stand before its variables, whose names may be a user's too.
   *
   * @param secured a query that has rows under row-level security. The block then does not fail, so
   *     that the script can still take back the rights.
   */
  String block(Ddl.Build build, String secured, String guards) {
    String stops =
        code.stopIf(
                RIVALS,
                "Another refresh of these views is under way, or has just ended. Run this one again"
                    + " after it.")
            + code.stopIf(
                SWAPPED.formatted(code.relations(build.tables())),
                "The views read a table that has been renamed or replaced since they were made."
                    + " Drop the views and create them again.");
    return PlPgSql.block(
        BLOCK.formatted(
            secured,
            guards,
            code.relations(build.views().stream().map(Ddl.Definition::relation).toList()),
            code.array(
                build.views().stream().map(view -> code.columns(view.key())).toList(), "text"),
            stops));
  }
}
