package dev.viewsmith.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.viewsmith.advisor.Comparison;
import dev.viewsmith.advisor.CurvePoint;
import dev.viewsmith.advisor.ViewSize;
import dev.viewsmith.lattice.api.Basis;
import java.util.List;
import org.junit.jupiter.api.Test;

class PageTest {
  @Test
  void usersTextStaysText() {
    String name = "<script>\"&";
    ViewSize view = new ViewSize(List.of(name), name, 5, 5, 5, Basis.EXACT, 40);
    List<CurvePoint> curve = List.of(new CurvePoint(0, 100), new CurvePoint(5, 5));
    Comparison.Result result =
        new Comparison.Result(
            "pma",
            Basis.SAMPLED,
            2,
            0,
            0,
            2,
            0.1,
            10,
            List.of(new Comparison.PlanResult("10%", 5, 1, 1.5, true)),
            List.of(10L),
            curve);
    String html =
        new ComparisonReport(
                new Comparison(
                    name, 100, 1, name, List.of(result), curve, List.of(view), List.of(name)))
            .html();
    assertFalse(html.contains("<script") || html.contains("http") || html.contains("NaN"));
    assertTrue(html.contains("&lt;script&gt;&quot;&amp;") && html.contains("! 150.0%"));
    assertEquals(2, html.split("<svg", -1).length - 1);
  }

  @Test
  void ticksAreRound() {
    assertEquals(
        List.of("0", "200k", "400k", "600k"),
        Axis.linear("", 673_552, Axis::compact).ticks(4).stream().map(Axis::compact).toList());
    assertEquals(List.of(1.0, 100.0, 10_000.0), Axis.log("", 1, 336_776, Axis::compact).ticks(4));
  }
}
