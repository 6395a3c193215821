package org.tpopt.scan.run;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Recording;

/**
 * Opens inputs when they are needed and keeps the last few open: a scan may have thousands of files, and opening a
 * text file means parsing it. Safe for many threads.
 */
public final class OpenInputs implements Closeable {
    private static final int KEPT = 8;

    /** What is done with the recordings of an input while it is sure to be open. */
    interface Use<T> {
        T apply(List<Recording> recordings) throws IOException;
    }

    private final class Entry {
        private int users;
        private @Nullable List<Recording> recordings;

        synchronized List<Recording> open(String location) {
            if (recordings == null) {
                recordings = opener.apply(location);
            }
            return recordings;
        }

        synchronized void close() throws IOException {
            for (Recording recording : recordings == null ? List.<Recording>of() : recordings) {
                recording.close();
            }
        }
    }

    private final Function<String, List<Recording>> opener;
    private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

    /** Takes what opens every recording at a location, or throws an {@link org.tpopt.api.InputException}. */
    public OpenInputs(Function<String, List<Recording>> opener) {
        this.opener = opener;
    }

    <T> T with(String location, Use<T> use) throws IOException {
        Entry entry = acquire(location);
        try {
            return use.apply(entry.open(location));
        } finally {
            release(entry);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        for (Entry entry : entries.values()) {
            entry.close();
        }
        entries.clear();
    }

    private synchronized Entry acquire(String location) {
        Entry entry = entries.computeIfAbsent(location, unused -> new Entry());
        entry.users++;
        return entry;
    }

    private synchronized void release(Entry released) throws IOException {
        released.users--;
        Iterator<Entry> oldestFirst = entries.values().iterator();
        while (entries.size() > KEPT && oldestFirst.hasNext()) {
            Entry entry = oldestFirst.next();
            if (entry.users == 0) {
                oldestFirst.remove();
                entry.close();
            }
        }
    }
}
