package dev.viewsmith.sources.jdbc;

import dev.viewsmith.sources.engine.Relations;
import dev.viewsmith.sources.engine.TimeZones;
import dev.viewsmith.sql.dialect.Dialects;
import dev.viewsmith.sql.table.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What a live database says of its tables, and of the sessions that read them. */
record LiveRelations(LiveDatabase database) {
  private static final String POSTGRES_RELATIONS =
      """
      SELECT n.nspname, c.relname,
        CASE WHEN c.relkind IN ('v', 'f') THEN 'COMPUTED'
             WHEN c.relispartition OR c.relkind = 'm' THEN 'COPY' ELSE 'TABLE' END
      FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^(pg_|information_schema$)'
        AND c.relname !~ '^pg_stat_'
      ORDER BY 1, 2\
      """;

  /**
   * The driver sets the session's zone to this machine's, which hides the server's default. So it
   * is read from the settings of the role and the database, and then from the configuration.
   */
  private static final String OWN_ZONE =
      """
      SELECT substring(setting FROM 10)
      FROM pg_catalog.pg_db_role_setting, unnest(setconfig) AS setting
      WHERE setting ILIKE 'timezone=%'
        AND setrole IN (0, (SELECT oid FROM pg_catalog.pg_roles WHERE rolname = session_user))
        AND setdatabase IN (0, (SELECT oid FROM pg_catalog.pg_database WHERE datname = current_database()))
      ORDER BY setrole = 0, setdatabase = 0\
      """;

  private static final String CONFIGURED_ZONE =
      "SELECT setting FROM pg_catalog.pg_file_settings WHERE lower(name) = 'timezone' ORDER BY"
          + " seqno DESC";

  private static final String READS_CONFIGURATION =
      "SELECT 1 WHERE has_table_privilege('pg_catalog.pg_file_settings', 'SELECT') AND"
          + " has_function_privilege('pg_catalog.pg_show_all_file_settings()', 'EXECUTE')";

  Relations relations() {
    if (!database.isPostgres()) {
      return new Relations(
          listed(),
          List.of(currentSchema()),
          (written, name) ->
              written.quoted()
                  ? written.text().equals(name)
                  : written.text().equalsIgnoreCase(name));
    }
    return new Relations(
        database.texts(POSTGRES_RELATIONS).stream()
            .map(
                row ->
                    new Relations.Entry(
                        String.valueOf(row.get(0)),
                        String.valueOf(row.get(1)),
                        Relations.Kind.valueOf(String.valueOf(row.get(2)))))
            .toList(),
        column("SELECT unnest(current_schemas(false))"),
        Dialects.POSTGRES::matches);
  }

  private List<String> column(String query) {
    return database.texts(query).stream().map(row -> String.valueOf(row.get(0))).toList();
  }

  private List<Relations.Entry> listed() {
    try (ResultSet found = database.connection.getMetaData().getTables(null, null, null, null)) {
      List<Relations.Entry> entries = new ArrayList<>();
      while (found.next()) {
        String schema = Objects.requireNonNullElse(found.getString(2), "");
        String kind = String.valueOf(found.getString(4));
        if (kind.matches("(BASE |PARTITIONED |FOREIGN )?TABLE|(MATERIALIZED )?VIEW")
            && !schema.equalsIgnoreCase("information_schema")) {
          entries.add(
              new Relations.Entry(
                  schema,
                  found.getString(3),
                  kind.endsWith("VIEW") ? Relations.Kind.COMPUTED : Relations.Kind.TABLE));
        }
      }
      return entries;
    } catch (SQLException e) {
      throw database.failure(e);
    }
  }

  private String currentSchema() {
    try {
      return Objects.requireNonNullElse(database.connection.getSchema(), "");
    } catch (SQLException e) {
      throw database.failure(e);
    }
  }

  /**
   * Most roles may not read the configuration. The zone of the server's log then stands in, since a
   * new server gets the same for both.
   */
  String timeZone() {
    if (!database.isPostgres()) {
      return "UTC";
    }
    List<String> zones = new ArrayList<>(column(OWN_ZONE));
    if (!column(READS_CONFIGURATION).isEmpty()) {
      zones.addAll(column(CONFIGURED_ZONE));
    }
    zones.addAll(column("SELECT current_setting('log_timezone')"));
    return TimeZones.named(zones.get(0));
  }

  List<List<String>> foreignKeys(Table table) {
    String schema = table.placement() != null ? table.placement().schema() : table.schema();
    try (ResultSet found =
        database
            .connection
            .getMetaData()
            .getImportedKeys(null, schema != null ? schema : currentSchema(), table.name())) {
      List<List<String>> keys = new ArrayList<>();
      while (found.next()) {
        keys.add(
            List.of(
                found.getString("FKCOLUMN_NAME"),
                found.getString("PKTABLE_NAME"),
                found.getString("PKCOLUMN_NAME"),
                String.valueOf(found.getString("FK_NAME"))));
      }
      return keys;
    } catch (SQLException e) {
      throw database.failure(e);
    }
  }
}
