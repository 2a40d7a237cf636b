package dev.viewsmith.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.api.Progress;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanReportTest {
  @Test
  void thePageHasEveryViewAndTheLayoutFewCrossings(@TempDir Path folder) {
    Disk.write(
        folder.resolve("f.csv"),
        IntStream.range(0, 600)
            .mapToObj(i -> i % 12 + "," + i % 4 + "," + i % 2 + "," + i % 25 + "," + i % 5 + "\n")
            .collect(Collectors.joining("", "<a>,b,c,d,e\n", "")));
    Disk.write(
        folder.resolve("cube.yaml"), "fact: f.csv\ndimensions: {x: ['<a>', b, c], y: [d, e]}");
    try (Advisor advisor = Advisor.open(folder.resolve("cube.yaml"))) {
      Plan plan = advisor.advise(AdviceRequest.defaults());
      String html = PlanReport.html(plan);
      assertTrue(
          plan.views().stream().allMatch(view -> html.contains("CREATE TABLE &quot;" + view.name()))
              && !html.contains("<a>")
              && !html.contains("NaN"));
      assertEquals(0, new LatticeLayout(new PlanModel(plan)).crossings());
    }
  }

  @Test
  void severalCubesAreToldAsAWholeAndThenOneByOne(@TempDir Path folder) {
    for (Map.Entry<String, Integer> table : Map.of("big", 900, "small", 300).entrySet()) {
      Disk.write(
          folder.resolve(table.getKey() + ".csv"),
          IntStream.range(0, table.getValue())
              .mapToObj(i -> i % 3 + "," + i % 5 + "\n")
              .collect(Collectors.joining("", "<a>,b\n", "")));
    }
    Disk.write(
        folder.resolve("log.sql"),
        """
        SELECT * FROM (SELECT "<a>", count(*) AS n FROM big GROUP BY 1) AS x,
          (SELECT b, count(*) AS m FROM small GROUP BY 1) AS y;
        SELECT * FROM big;
        """);
    try (Advisor advisor =
        Advisor.open(
            List.of(folder.toString()), List.of(folder.resolve("log.sql")), Progress.NONE)) {
      Plan plan = advisor.advise(AdviceRequest.defaults());
      String html = PlanReport.html(plan);
      assertEquals(
          List.of(
              "What the log still spends its time on",
              "How the budget is shared",
              "The cube big",
              "The cube small",
              "The most called queries",
              "The SQL, for duckdb"),
          Pattern.compile("<h2>(.*)</h2>")
              .matcher(html)
              .results()
              .map(found -> found.group(1))
              .toList());
      assertEquals(
          List.of(
              "It gets 1 of 2 views, in 3 rows. Views serve 1 of its 2 calls.",
              "It gets 1 of 2 views, in 5 rows. Views serve 1 of its 1 call."),
          CubeShare.all(plan).stream().map(CubeShare::text).toList());
      assertTrue(html.contains(plan.views().get(0).name() + ", " + plan.views().get(1).name()));
      assertTrue(!html.contains("<a>") && !html.contains("NaN"));
      PlanModel small = new PlanModel(plan, "small");
      assertEquals(
          List.of("2"),
          List.copyOf(LatticeFigure.of(small, new LatticeLayout(small)).marks().values()));
    }
  }
}
