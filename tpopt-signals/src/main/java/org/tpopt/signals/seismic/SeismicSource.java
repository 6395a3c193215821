package org.tpopt.signals.seismic;

import java.io.IOException;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Table;
import org.tpopt.signals.array.ChannelChoice;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.GridRecording;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.SignalAligner;

/** A file of traces, each an unbroken stretch of a channel that is named NETWORK.STATION.LOCATION.CHANNEL. */
public abstract class SeismicSource implements SignalSource {
    static final long MICROS = 1_000_000;

    SeismicSource() {}

    /** The source that recognises the input, if it is seismic. */
    public static Optional<SeismicSource> of(Input input) throws IOException {
        for (SeismicSource source : List.of(new MiniSeedSource(), new SacSource(), new SlistSource())) {
            if (source.recognises(input)) {
                return Optional.of(source);
            }
        }
        return Optional.empty();
    }

    /** Every trace of the file, which may have none. None holds anything that must be closed. */
    public abstract List<Recording> traces(Input input) throws IOException;

    @Override
    public List<Option<?>> options() {
        return List.of(Sheet.CHANNEL, SignalAligner.ALIGN, SignalAligner.LENGTH);
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        List<Recording> traces = traces(input);
        if (traces.isEmpty()) {
            throw new InputException(input.location()
                    + " holds no samples, as a station's log or a dataless volume does. Give a file of waveforms.");
        }
        return ChannelChoice.narrow(input, traces);
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return ChannelChoice.requireOne(input, openChannels(input));
    }

    /** Each trace of one channel is a signal. */
    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        List<Recording> traces = openRecordings(input);
        try (SignalAligner aligner = new SignalAligner(input)) {
            for (Recording trace : traces) {
                Limits.checkSignals(input.location(), traces.size(), trace.length());
                double[] samples = new double[(int) trace.length()];
                trace.read(0, samples.length, samples, 0);
                Matrix signal = Matrix.zeros(1, samples.length);
                for (int i = 0; i < samples.length; i++) {
                    signal.set(0, i, (float) samples[i]);
                }
                Examples one = new Examples(input.location(), signal, Table.empty(1), OptionalDouble.of(trace.rate()));
                aligner.add(input.location(), SignalReader.of(one));
            }
            return Optional.of(aligner.finish());
        }
    }

    /** Its channel stands for its detector too, so that triggers say where they were found. */
    static Recording trace(String channel, Grid samples, Clock clock, boolean dated) {
        return new GridRecording(samples, channel, channel, clock, dated);
    }

    /**
     * Unix seconds. A leap second is read as the first of the next day.
     *
     * @throws java.time.DateTimeException if there is no such time
     */
    static long unixSeconds(int year, int dayOfYear, int hour, int minute, int second) {
        ChronoField.HOUR_OF_DAY.checkValidValue(hour);
        ChronoField.MINUTE_OF_HOUR.checkValidValue(minute);
        ChronoField.SECOND_OF_MINUTE.checkValidValue(second == 60 ? 0 : second);
        return ((LocalDate.ofYearDay(year, dayOfYear).toEpochDay() * 24 + hour) * 60 + minute) * 60 + second;
    }
}
