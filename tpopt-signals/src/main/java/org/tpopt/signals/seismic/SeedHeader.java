package org.tpopt.signals.seismic;

import edu.sc.seis.seisFile.mseed.Btime;
import edu.sc.seis.seisFile.mseed.DataHeader;
import edu.sc.seis.seisFile.mseed.SeedFormatException;
import edu.sc.seis.seisFile.mseed3.FDSNSourceId;
import edu.sc.seis.seisFile.mseed3.FDSNSourceIdException;
import edu.sc.seis.seisFile.mseed3.MSeed3Record;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.util.zip.CRC32C;

/**
 * What one record of miniSEED 2 or 3 says of itself.
 *
 * @param micros the Unix time of its first sample, corrected
 * @param count its samples; 0 for a log or any other record that is no waveform
 * @param order the byte order of its samples
 * @param dataOffset where in the record they begin
 * @param bytes the record's length
 */
record SeedHeader(
        String channel, long micros, double rate, int count, int encoding, ByteOrder order, int dataOffset, int bytes) {
    /** A round bound above the 10 MB that libmseed allows a record. */
    static final int LONGEST = 1 << 24;

    private static final int TEXT = 0;
    private static final int OPAQUE = 100;
    private static final int FIXED_BYTES = 48;
    /** The activity flag which says that the header's time already includes its correction. */
    private static final int CORRECTED = 2;
    /** Version 2 counts time in tenths of a millisecond. */
    private static final long MICROS_A_TICK = 100;
    /** Steim 2 at its densest has seven samples in four bytes. */
    private static final int MOST_SAMPLES_A_BYTE = 2;

    /** Whether the bytes start with a sequence number, then one of {@code kinds}, as any record of version 2 does. */
    static boolean isOfKind(ByteBuffer record, String kinds) {
        if (record.limit() < 8 || kinds.indexOf(record.get(6)) < 0 || " *\0".indexOf(record.get(7)) < 0) {
            return false;
        }
        for (int i = 0; i < 6; i++) {
            if ("0123456789 \0".indexOf(record.get(i)) < 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether the bytes start as a data record does. */
    static boolean isData(ByteBuffer record) {
        return isOfKind(record, "DRQM") || isVersion3(record);
    }

    private static boolean isVersion3(ByteBuffer record) {
        return record.limit() >= 3 && record.get(0) == 'M' && record.get(1) == 'S' && record.get(2) == 3;
    }

    /**
     * Reads the record that starts the buffer.
     *
     * @throws EOFException if the buffer ends inside it
     */
    static SeedHeader of(ByteBuffer record) throws IOException, SeedFormatException {
        require(isData(record), "does not start as a record does");
        try {
            SeedHeader header = isVersion3(record) ? version3(record) : version2(record);
            require(
                    header.count == 0
                            || (header.rate >= 1e-9
                                    && header.rate <= 1e9
                                    && header.count > 0
                                    && header.count <= MOST_SAMPLES_A_BYTE * (header.bytes - header.dataOffset)),
                    "claims an impossible rate or number of samples");
            return header;
        } catch (DateTimeException e) {
            throw new SeedFormatException("has an impossible date", e);
        }
    }

    /** seisFile's own walk of the blockettes would copy each record whole, which an index does not need. */
    private static SeedHeader version2(ByteBuffer record) throws IOException, SeedFormatException {
        byte[] fixed = new byte[FIXED_BYTES];
        need(record, FIXED_BYTES).get(0, fixed);
        DataHeader header = DataHeader.read(new DataInputStream(new ByteArrayInputStream(fixed, 8, 40)), 0, 'D', false);
        record.order(Btime.shouldSwapBytes(fixed, 20) ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        Btime time = header.getStartBtime();
        require(time.year >= Btime.MIN_YEAR && time.year <= Btime.MAX_YEAR, "has an impossible date");
        long ticks = time.tenthMilli + ((header.getActivityFlags() & CORRECTED) == 0 ? header.getTimeCorrection() : 0L);
        long micros =
                SeismicSource.MICROS * SeismicSource.unixSeconds(time.year, time.jday, time.hour, time.min, time.sec)
                        + MICROS_A_TICK * ticks;
        double rate = nominalRate(header.getSampleRateFactor(), header.getSampleRateMultiplier());
        int format = 0;
        int previous = FIXED_BYTES - 1;
        for (int at = header.getDataBlocketteOffset(); at != 0; at = record.getChar(at + 2)) {
            require(at > previous, "has blockettes out of order");
            previous = at;
            switch (need(record, at + 8L).getChar(at)) {
                case 100 -> rate = record.getFloat(at + 4);
                case 1000 -> format = at;
                case 1001 -> micros += record.get(at + 5);
                default -> {}
            }
        }
        require(
                format > 0,
                "lacks blockette 1000, which gives its encoding and length. If the file is older than that blockette,"
                        + " rewrite it in ObsPy with read(NAME).write(NEW, format='MSEED')");
        int power = record.get(format + 6);
        require(power >= 6 && power <= 20 && previous < 1 << power, "claims an impossible length");
        need(record, 1L << power);
        int encoding = record.get(format + 4);
        int count = samples(header.getNumSamples(), rate, encoding);
        require(count == 0 || header.getDataOffset() > previous, "has samples inside its header");
        ByteOrder order = record.get(format + 5) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        return new SeedHeader(
                printable(header.getCodes()), micros, rate, count, encoding, order, header.getDataOffset(), 1 << power);
    }

    /** A negative factor or multiplier divides. seisFile would round this to float32, and 0.1 Hz would drift. */
    private static double nominalRate(double factor, double multiplier) {
        return (factor < 0 ? 1 : factor)
                * (multiplier <= 0 ? 1 : multiplier)
                / ((factor < 0 ? -factor : 1) * (multiplier < 0 ? -multiplier : 1));
    }

    private static SeedHeader version3(ByteBuffer record) throws IOException, SeedFormatException {
        need(record, MSeed3Record.FIXED_HEADER_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        int extraHeaders = MSeed3Record.FIXED_HEADER_SIZE + record.get(33);
        int dataOffset = extraHeaders + record.getChar(34);
        long bytes = dataOffset + Integer.toUnsignedLong(record.getInt(36));
        require(record.get(33) >= 0 && bytes <= LONGEST, "claims an impossible length");
        need(record, bytes);
        CRC32C sum = new CRC32C();
        int after = MSeed3Record.CRC_OFFSET + Integer.BYTES;
        sum.update(record.slice(0, MSeed3Record.CRC_OFFSET));
        sum.update(new byte[Integer.BYTES]);
        sum.update(record.slice(after, (int) bytes - after));
        require((int) sum.getValue() == record.getInt(MSeed3Record.CRC_OFFSET), "fails its checksum");

        // Told of no extra headers and no samples, seisFile copies none.
        ByteBuffer alone = ByteBuffer.allocate(extraHeaders).order(ByteOrder.LITTLE_ENDIAN);
        MSeed3Record header = MSeed3Record.fromByteBuffer(
                alone.put(0, record, 0, extraHeaders).putChar(34, '\0').putInt(36, 0));
        long seconds = SeismicSource.unixSeconds(
                header.getYear(), header.getDayOfYear(), header.getHour(), header.getMinute(), header.getSecond());
        int encoding = header.getTimeseriesEncodingFormat();
        return new SeedHeader(
                printable(channel(header.getSourceIdStr())),
                SeismicSource.MICROS * seconds + Math.round(header.getNanosecond() / 1e3),
                header.samplingAsRate(),
                samples(header.getNumSamples(), header.samplingAsRate(), encoding),
                encoding,
                Encodings.isSteim(encoding) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                dataOffset,
                (int) bytes);
    }

    /** {@code FDSN:BW_UH1__S_H_Z} is {@code BW.UH1..SHZ}. An identifier of another scheme is kept whole. */
    private static String channel(String identifier) {
        try {
            FDSNSourceId id = FDSNSourceId.parse(identifier);
            return String.join(
                    ".", id.getNetworkCode(), id.getStationCode(), id.getLocationCode(), id.getChannelCode());
        } catch (FDSNSourceIdException e) {
            return identifier;
        }
    }

    private static int samples(int claimed, double rate, int encoding) {
        return rate == 0 || encoding == TEXT || encoding == OPAQUE ? 0 : claimed;
    }

    /** Some recorders leave stray bytes in a name. ObsPy drops them too. */
    private static String printable(String channel) {
        for (int i = 0; i < channel.length(); i++) {
            if (channel.charAt(i) < ' ' || channel.charAt(i) > '~') {
                return channel.replaceAll("[^ -~]", "");
            }
        }
        return channel;
    }

    private static ByteBuffer need(ByteBuffer record, long bytes) throws EOFException {
        if (record.limit() < bytes) {
            throw new EOFException("it ends inside a record");
        }
        return record;
    }

    static void require(boolean sound, String problem) throws SeedFormatException {
        if (!sound) {
            throw new SeedFormatException(problem);
        }
    }
}
