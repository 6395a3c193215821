package org.tpopt.signals.numpy;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Columns;
import org.tpopt.signals.array.DatasetChoice;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;

/** An open {@code .npz} file. What is read from it stays readable after it is closed. */
final class NpzArchive implements Closeable {
    private static final String ENDING = ".npy";

    private final Input input;
    private final ZipFile zip;

    /** One array in the archive. */
    record Member(String name, String origin, ZipEntry entry, NpyHeader header) {}

    NpzArchive(Input input) throws IOException {
        this.input = input;
        zip = new ZipFile(input.path().toFile());
    }

    /**
     * The arrays to read: the one named, the only one, the only matrix, or all.
     *
     * @param signals whether signals are wanted, and so more than one array will do
     */
    List<Member> chosen(boolean signals) throws IOException {
        List<Member> all = members();
        String name = input.options().find(DatasetChoice.DATASET).orElse("");
        if (!name.isEmpty() && !name.equals("/")) {
            return List.of(all.stream()
                    .filter(member -> member.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> DatasetChoice.missing(input.location(), name, describe(all))));
        }
        List<Member> arrays = all.size() == 1
                ? all
                : all.stream().filter(member -> rank(member) > 0).toList();
        if (arrays.size() == 1 || (signals && name.equals("/") && !arrays.isEmpty())) {
            return arrays;
        }
        List<Member> matrices =
                arrays.stream().filter(member -> rank(member) > 1).toList();
        if (signals && matrices.size() == 1) {
            input.progress().note("Reading " + matrices.get(0).origin() + ", its only matrix.");
            return matrices;
        }
        throw DatasetChoice.unsettled(input.location(), describe(arrays));
    }

    /** What to read as recordings: a vector of times with the vectors beside it, or else one array. */
    Sheet recording() throws IOException {
        List<Member> vectors = members().stream()
                .filter(member -> member.header().shape().length == 1
                        && (rank(member) == 1 || member.header().timeUnit().isPresent()))
                .toList();
        Optional<Member> times = Columns.times(
                input, vectors, member -> member.header().timeUnit().isPresent() ? "time" : member.name());
        Optional<String> named = input.options().find(DatasetChoice.DATASET);
        List<Member> channels = vectors.stream()
                .filter(member -> times.isPresent()
                        && !member.name().equals(times.get().name())
                        && rank(member) == 1
                        && member.header().shape()[0] == times.get().header().shape()[0]
                        && named.orElse(member.name()).equals(member.name()))
                .toList();
        if (times.isEmpty() || channels.isEmpty()) {
            return sheet(chosen(false).get(0));
        }
        Member clock = times.get();
        Optional<String> unit = clock.header().timeUnit();
        List<String> names = new ArrayList<>(
                List.of(unit.map(symbol -> "time (Unix, " + symbol + ")").orElse(clock.name())));
        List<Values> columns =
                new ArrayList<>(List.of(unit.isPresent() ? values(clock, NumberType.INT64) : values(clock)));
        for (Member channel : channels) {
            names.add(channel.name());
            columns.add(values(channel));
        }
        Optional<Sheet> table =
                Columns.sheet(input.location(), names, columns, clock.header().shape()[0]);
        return table.isPresent() ? table.get() : sheet(chosen(false).get(0));
    }

    /** Like {@link #recording}, but vectors of one length are channels even with no times beside them. */
    Sheet allChannels() throws IOException {
        List<Member> vectors = members().stream()
                .filter(member -> member.header().shape().length == 1)
                .toList();
        boolean untimed = input.options().find(DatasetChoice.DATASET).isEmpty()
                && vectors.size() > 1
                && members().stream().allMatch(member -> member.header().shape().length <= 1)
                && vectors.stream()
                        .allMatch(member -> rank(member) == 1
                                && Arrays.equals(
                                        member.header().shape(),
                                        vectors.get(0).header().shape()))
                && Columns.times(input, vectors, Member::name).isEmpty();
        if (!untimed) {
            return recording();
        }
        List<Values> columns = new ArrayList<>();
        for (Member vector : vectors) {
            columns.add(values(vector));
        }
        List<String> names = vectors.stream().map(Member::name).toList();
        return Columns.sheet(
                        input.location(),
                        names,
                        columns,
                        vectors.get(0).header().shape()[0])
                .orElseThrow(() -> DatasetChoice.unsettled(input.location(), names));
    }

    Sheet sheet(Member member) throws IOException {
        NpyHeader header = member.header();
        return Sheet.of(member.origin(), values(member), header.shape(), header.fortranOrder(), Optional.empty());
    }

    private Values values(Member member) throws IOException {
        return values(member, member.header().requireNumbers(member.origin()));
    }

    private Values values(Member member, NumberType type) throws IOException {
        NpyHeader header = member.header();
        String origin = member.origin();
        StoredArray array = new StoredArray(origin, header.shape(), type, header.order());
        CRC32 checksum = new CRC32();
        Values values;
        try (InputStream in = new CheckedInputStream(zip.getInputStream(member.entry()), checksum)) {
            in.skipNBytes(header.bytes());
            long most = Math.min(member.entry().getSize(), input.path().toFile().length() * Limits.DEFLATE_RATIO);
            values = array.unpack(in, most - header.bytes());
        }
        if (checksum.getValue() != member.entry().getCrc()) {
            throw new InputException(origin + " is damaged: its checksum is wrong. Write or download it again.");
        }
        return values;
    }

    private List<Member> members() throws IOException {
        if (zip.size() > Limits.MEMBERS) {
            throw new InputException(input.location() + " has " + zip.size() + " members, beyond the limit of "
                    + Limits.MEMBERS + ". Store the signals as one matrix.");
        }
        List<Member> members = new ArrayList<>();
        try {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().endsWith(ENDING)) {
                    String name = entry.getName().substring(0, entry.getName().length() - ENDING.length());
                    String origin = input.location() + ", dataset " + name;
                    try (InputStream in = zip.getInputStream(entry)) {
                        members.add(new Member(name, origin, entry, NpyHeader.read(origin, in)));
                    }
                }
            }
        } catch (IllegalArgumentException e) {
            throw new ZipException("a member's name or comment is not text");
        }
        members.sort(Comparator.comparing(Member::name, Listing.NATURAL_ORDER));
        return members;
    }

    /** Zero for a scalar, and for anything but real numbers. */
    private static int rank(Member member) {
        return member.header().numberType().isPresent() ? member.header().shape().length : 0;
    }

    private static List<String> describe(List<Member> members) {
        return members.stream()
                .map(member ->
                        DatasetChoice.describe(member.name(), member.header().shape()))
                .toList();
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
