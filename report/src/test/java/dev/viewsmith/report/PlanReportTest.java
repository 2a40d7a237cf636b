package dev.viewsmith.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.AdviceRequest;
import dev.viewsmith.advisor.Advisor;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Disk;
import java.nio.file.Path;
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
}
