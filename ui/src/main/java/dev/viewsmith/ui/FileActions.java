package dev.viewsmith.ui;

import dev.viewsmith.advisor.ExportRequest;
import dev.viewsmith.advisor.Plan;
import dev.viewsmith.advisor.Verification;
import dev.viewsmith.lattice.support.Disk;
import dev.viewsmith.report.PlanReport;
import java.awt.image.BufferedImage;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.stage.DirectoryChooser;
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

  private List<Path> chooseSome(String title) {
    FileChooser chooser = new FileChooser();
    chooser.setTitle(title);
    return Stream.ofNullable(chooser.showOpenMultipleDialog(stage))
        .flatMap(List::stream)
        .map(File::toPath)
        .toList();
  }

  void open() {
    List<Path> files = chooseSome("Open cube files, a data file or a plan");
    if (!files.isEmpty()) {
      workbench.open(Inputs.ofFiles(files));
    }
  }

  void openWithLog() {
    List<Path> data = chooseSome("First the data: a DuckDB file or some data files");
    List<Path> logs = data.isEmpty() ? List.of() : chooseSome("Now its queries or its log");
    if (!logs.isEmpty()) {
      workbench.open(new Inputs(data.stream().map(Path::toString).toList(), logs));
    }
  }

  void chooseWorkload() {
    choose("Choose a file of SQL or a query log", null).ifPresent(workbench::useWorkload);
  }

  void saveCubes() {
    DirectoryChooser chooser = new DirectoryChooser();
    chooser.setTitle("Choose a folder for the cube files");
    Optional.ofNullable(chooser.showDialog(stage))
        .map(File::toPath)
        .ifPresent(workbench::saveCubes);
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
    Verification verified = workbench.verification.get();
    choose("Save a report", "plan.html")
        .ifPresent(
            file ->
                workbench.write(
                    file, (plan, to) -> Disk.write(to, PlanReport.html(plan, verified))));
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
