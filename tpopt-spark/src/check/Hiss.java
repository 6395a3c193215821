package hiss;

import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;

/** A plug-in with which CI shows that plug-ins reach the executors: the input "hiss" is a minute of white noise. */
public final class Hiss implements SignalSource {
    private record Noise(String detector, double start, double rate, long length) implements Recording {
        @Override
        public void read(long first, int count, double[] into, int offset) {
            for (int i = 0; i < count; i++) {
                into[offset + i] = new SplittableRandom(first + i).nextGaussian();
            }
        }

        @Override
        public void close() {}
    }

    @Override
    public String name() {
        return "hiss";
    }

    @Override
    public String description() {
        return "white noise";
    }

    @Override
    public boolean recognises(Input input) {
        return input.location().equals("hiss");
    }

    @Override
    public List<Recording> openRecordings(Input input) {
        return List.of(new Noise("hiss", 0, 1024, 60 * 1024));
    }
}
