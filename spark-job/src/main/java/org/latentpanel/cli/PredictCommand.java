package org.latentpanel.cli;

import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.source.MissingCodes;
import org.latentpanel.data.source.Source;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.fitting.Prediction;
import org.latentpanel.job.FitJob;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.FitResult;
import org.latentpanel.write.ResultJson;
import org.latentpanel.write.TableFile;

/** {@code latentpanel predict}. */
final class PredictCommand {
    private static final Option<String> RESULT = Option.text("result", "RESULT_DIR", "The output folder of a fit.");

    private static final Option<String> KEEP =
            Option.text("keep", "COLUMN,...", "Columns of numbers to repeat in the output, such as a row number.");

    static final Command COMMAND = new Command(
            "predict",
            "Classify units against a saved result, give each row's fitted value, and forecast the rows without"
                    + " an outcome.",
            "latentpanel predict results new.csv --out predictions.csv",
            List.of(RESULT, FitCommand.DATA),
            List.of(
                    new Command.Section(
                            "Input and output; the columns default to the fit's",
                            List.of(
                                    FitJob.OUT,
                                    FitJob.OVERWRITE,
                                    PanelColumns.UNIT,
                                    PanelColumns.TIME,
                                    ModelOptions.WHERE,
                                    KEEP)),
                    Command.reading(),
                    Command.running()),
            PredictCommand::run);

    private PredictCommand() {}

    private static void run(Settings given, Console console) {
        String out = given.get(FitJob.OUT);
        String folder = given.get(RESULT);
        console.work(given, workspace -> {
            FitResult result = ResultJson.read(workspace.storage(folder), folder);
            TableFile file = TableFile.at(workspace.storage(out), out, given.get(FitJob.OVERWRITE));
            // A code for a missing value, read as a number, would give wrong values without a sign.
            Settings settings = Settings.over(
                    given,
                    Settings.of(
                            Settings.of(result.options()).resolved(List.of(PanelColumns.UNIT, MissingCodes.MISSING))));
            String unit = settings.get(PanelColumns.UNIT);
            Source source = workspace.open(settings.get(FitCommand.DATA), unit, settings);
            workspace.progress().report(() -> "Predicting");
            List<String> kept = given.find(KEEP)
                    .map(names -> source.columns().resolveAll(names, KEEP.flag()))
                    .orElse(List.of());
            Prediction prediction = Prediction.of(
                            result, source, settings, () -> workspace.openGroups(folder, unit), kept)
                    .cached();
            Prediction.Counts counts = prediction.counts();
            long empty = counts.empty();
            String lacking = prediction.forecasts()
                    ? ""
                    : " The " + result.model() + " model does not forecast rows without an outcome.";
            if (empty == prediction.origin().rows()) {
                throw new InputException(
                        "No row can be predicted. A unit needs several complete rows, outcome included, since its group"
                                + " and its own effects come from them. Add the units' earlier rows." + lacking);
            }
            file.write(prediction.table());
            if (empty > 0) {
                console.warn(Text.format(
                        "%,d of the rows have no fitted value: a value or a lag is missing, --where leaves them out, or"
                                + " the unit has too few complete rows.%s",
                        empty, lacking));
            }
            prediction.warnings().forEach(console::warn);
            console.result(
                    settings,
                    Text.format(
                            "Wrote %s to %s%s.%n",
                            Text.count(prediction.origin().rows(), "row"),
                            out,
                            counts.forecast() == 0
                                    ? ""
                                    : Text.format(", %,d of them with a forecast", counts.forecast())));
        });
    }
}
