import java.nio.file.Path;
import org.tpopt.api.Detections;
import org.tpopt.api.Input;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.Model;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;

/** Fits a model and detects with it. Arguments: EXAMPLES OBSERVATIONS MODEL. */
public final class Detect {
    public static void main(String[] args) throws Exception {
        try (Engine engine = Engine.create()) {
            Providers providers = Providers.load();
            Sources sources = new Sources(providers);
            FitSettings settings = FitSettings.defaults().withNoise(0.1);
            Model model = new Fitter(providers, engine, Progress.silent()).fit(sources.read(Input.of(args[0])), settings);
            model.save(Path.of(args[2]));
            Detections found = model.detect(sources.read(Input.of(args[1])).signals());
            for (float score : found.scores()) {
                System.out.println(score > model.threshold(0.01));
            }
        }
    }
}
