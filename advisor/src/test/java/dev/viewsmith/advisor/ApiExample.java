package dev.viewsmith.advisor;

import java.nio.file.Path;
import java.util.List;

/** The example in docs/java-api.md. */
final class ApiExample {
  private ApiExample() {}

  static List<String> advise(Path cubeFile, Path planFile) {
    try (Advisor advisor = Advisor.open(cubeFile)) {
      Plan plan = advisor.advise(AdviceRequest.defaults().withBudget(Budget.parse("500MB")));
      plan.save(planFile);
      return plan.views().stream().map(view -> view.name() + ": " + view.rows()).toList();
    }
  }
}
