package dev.viewsmith.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the table in docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.viewsmith");

  /** What each module may use, with all that those may use. */
  private static final Map<String, List<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("lattice", List.of()),
          Map.entry("estimators", List.of("lattice")),
          Map.entry("summaries", List.of("lattice")),
          Map.entry("sql", List.of("summaries")),
          Map.entry("sources", List.of("estimators", "sql")),
          Map.entry("advisor", List.of("sources")),
          Map.entry("examples", List.of("sources")),
          Map.entry("report", List.of("advisor")),
          Map.entry("ui", List.of("report", "examples")),
          Map.entry("spark", List.of("sources")),
          Map.entry("cli", List.of("ui")));

  private static Stream<String> reach(String module) {
    return Stream.concat(
        Stream.of(module), MAY_USE.get(module).stream().flatMap(ArchitectureTest::reach));
  }

  private static String packages(String module) {
    return "dev.viewsmith." + module + "..";
  }

  @Test
  void modulesUseOnlyThoseBelowThem() {
    assertTrue(
        CLASSES.stream()
            .allMatch(type -> MAY_USE.containsKey(type.getPackageName().split("\\.", -1)[2])));
    for (String module : MAY_USE.keySet()) {
      String[] forbidden =
          MAY_USE.keySet().stream()
              .filter(other -> reach(module).noneMatch(other::equals))
              .map(ArchitectureTest::packages)
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(packages(module))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(forbidden)
          .check(CLASSES);
    }
  }

  @Test
  void onlyTheCommandsWriteToTheConsole() {
    noClasses()
        .that()
        .resideOutsideOfPackage(packages("cli"))
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .check(CLASSES);
  }

  @Test
  void onlySourcesOpenConnections() {
    noClasses()
        .that()
        .resideOutsideOfPackage(packages("sources"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "org.duckdb..")
        .check(CLASSES);
  }

  @Test
  void theRoomsOfSourcesUseOnlyThoseBeforeThem() {
    List<String> rooms =
        Stream.of(
                ".text",
                ".engine",
                ".effects",
                ".jdbc",
                ".cubefile",
                ".log",
                ".files",
                "",
                ".infer",
                ".draw")
            .map(room -> "dev.viewsmith.sources" + room)
            .toList();
    checkRooms("sources", rooms);
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.viewsmith.sources.jdbc")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.sql..")
        .check(CLASSES);
  }

  @Test
  void theRoomsOfSqlUseOnlyThoseBeforeThem() {
    List<String> rooms =
        Stream.of(
                "type",
                "ir",
                "table",
                "function",
                "dialect",
                "parse",
                "bind",
                "write",
                "rewrite",
                "export",
                "approximate")
            .map(room -> "dev.viewsmith.sql." + room)
            .toList();
    checkRooms("sql", rooms);
  }

  /** The public package comes last, so none of the others knows it. */
  @Test
  void theRoomsOfTheAdvisorUseOnlyThoseBeforeThem() {
    checkRooms(
        "advisor",
        Stream.of(
                ".format",
                ".cost",
                ".selection",
                ".workload",
                ".sizing",
                ".summary",
                ".planning",
                ".execution",
                "")
            .map(room -> "dev.viewsmith.advisor" + room)
            .toList());
  }

  private static void checkRooms(String module, List<String> rooms) {
    classes()
        .that()
        .resideInAPackage(packages(module))
        .should()
        .resideInAnyPackage(rooms.toArray(String[]::new))
        .check(CLASSES);
    for (int room = 0; room < rooms.size() - 1; room++) {
      noClasses()
          .that()
          .resideInAPackage(rooms.get(room))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(rooms.subList(room + 1, rooms.size()).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  /**
   * Messages, the reading of files and Calcite's models each have one SQL, whatever the engine is.
   */
  @Test
  void onlyDialectsKnowWhichEngineItIs() {
    noClasses()
        .that()
        .resideInAPackage(packages("sql"))
        .and()
        .resideOutsideOfPackage("dev.viewsmith.sql.dialect")
        .and()
        .haveNameNotMatching(".*\\.(SqlWriter|FileSql|CalciteLattice)")
        .should()
        .accessFieldWhere(
            JavaAccess.Predicates.targetOwner(JavaClass.Predicates.simpleName("Dialects")))
        .check(CLASSES);
  }

  @Test
  void selectorsKnowNothingOfSources() {
    noClasses()
        .that()
        .resideInAPackage("dev.viewsmith.advisor.selection")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("sources"), packages("sql"))
        .check(CLASSES);
  }

  @Test
  void onlyTheWindowLoadsJavaFxAndItsViewModelsHoldNoControls() {
    noClasses()
        .that()
        .resideOutsideOfPackage(packages("ui"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("javafx..")
        .check(CLASSES);
    noClasses()
        .that()
        .haveNameMatching(".*\\.(Workbench|Settings|Jobs)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("javafx.scene..", "javafx.stage..")
        .check(CLASSES);
  }
}
