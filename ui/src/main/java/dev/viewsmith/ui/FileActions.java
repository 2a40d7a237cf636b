package dev.viewsmith.ui;

import dev.viewsmith.advisor.ExportRequest;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.report.PlanReport;
import java.awt.image.BufferedImage;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;

/** The actions that ask for a file. */
record FileActions(Stage stage, Workbench workbench) {
  private Optional<Path> choose(String title, @Nullable String newName) {
    FileChooser chooser = new FileChooser();
    chooser.setTitle(title);
    chooser.setInitialFileName(newName);
    return Optional.ofNullable(
            newName == null ? chooser.showOpenDialog(stage) : chooser.showSaveDialog(stage))
        .map(File::toPath);
  }

  void open() {
    choose("Open a cube file, a data file or a plan", null)
        .ifPresent(file -> workbench.open(file.toString()));
  }

  void chooseWorkload() {
    choose("Choose a file of SQL or a query log", null)
        .ifPresent(file -> workbench.settings.workload.set(file.toString()));
  }

  void savePlan() {
    choose("Save the plan", "plan.json").ifPresent(file -> workbench.write(file, Plan::save));
  }

  void export(String target) {
    choose("Export for " + target, "views-" + target + ".sql")
        .ifPresent(
            file ->
                workbench.write(
                    file,
                    (plan, to) -> Disk.write(to, plan.export(ExportRequest.to(target)).text())));
  }

  void saveReport() {
    choose("Save a report", "plan.html")
        .ifPresent(
            file -> workbench.write(file, (plan, to) -> Disk.write(to, PlanReport.html(plan))));
  }

  void savePicture(Node node) {
    choose("Save a picture", "lattice.png")
        .ifPresent(
            file -> {
              WritableImage image = node.snapshot(null, null);
              workbench.write(file, (plan, to) -> writePng(image, to));
            });
  }

  static void writePng(WritableImage image, Path file) {
    int width = (int) image.getWidth();
    int height = (int) image.getHeight();
    int[] pixels = new int[width * height];
    image
        .getPixelReader()
        .getPixels(0, 0, width, height, PixelFormat.getIntArgbInstance(), pixels, 0, width);
    BufferedImage copy = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    copy.setRGB(0, 0, width, height, pixels, 0, width);
    Disk.write(file, out -> javax.imageio.ImageIO.write(copy, "png", out));
  }
}
