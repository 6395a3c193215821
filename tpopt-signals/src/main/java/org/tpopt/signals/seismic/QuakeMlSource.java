package org.tpopt.signals.seismic;

import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;
import org.tpopt.api.Pick;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.io.FileContent;

/** The picks of a QuakeML catalogue. Each stands for all the channels of its station. */
public final class QuakeMlSource implements SignalSource {
    /** The bytes in which the root element is sought. */
    private static final int HEAD_BYTES = 2048;

    /** The texts within one pick or arrival, by the names of the elements that lead to each, such as {@code time/value}. */
    private record ElementTexts(int line, Map<String, String> texts) {
        String get(String path) {
            return texts.getOrDefault(path, "").strip();
        }
    }

    @Override
    public String name() {
        return "quakeml";
    }

    @Override
    public String description() {
        return "QuakeML: the picks of its events, as marks";
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return FileContent.head(input, HEAD_BYTES).matches("(?s).{0,3}\\s*<(.*<)?(\\w+:)?quakeml[\\s>].*");
    }

    @Override
    public Optional<List<Mark>> openMarks(Input input) throws IOException {
        return openPicks(input).map(picks -> picks.stream().map(Pick::mark).toList());
    }

    @Override
    public Optional<List<Pick>> openPicks(Input input) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        // A document's own definitions could make the parser read other files.
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        List<Pick> picks = new ArrayList<>();
        try (InputStream in = FileContent.open(input.path())) {
            XMLStreamReader xml = factory.createXMLStreamReader(in);
            for (int events = 0; xml.hasNext(); ) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals("event")) {
                    picks.addAll(event(input, xml, Integer.toString(++events)));
                }
            }
        } catch (XMLStreamException e) {
            throw new InputException(
                    input.location() + " is not sound XML: "
                            + String.valueOf(e.getMessage()).replace('\n', ' ') + " Write or download it again.",
                    e);
        }
        if (picks.isEmpty()) {
            throw new InputException(input.location()
                    + " holds no pick. Fetch its events with their arrivals, or give their times in a CSV file.");
        }
        return Optional.of(picks);
    }

    /** Reads to the event's end. A pick that was rejected, or that only times an amplitude, is left out. */
    private static List<Pick> event(Input input, XMLStreamReader xml, String name) throws XMLStreamException {
        List<ElementTexts> picks = new ArrayList<>();
        Map<String, String> phases = new HashMap<>();
        while (xml.next() != XMLStreamConstants.END_ELEMENT
                || !xml.getLocalName().equals("event")) {
            if (xml.isStartElement() && xml.getLocalName().equals("pick")) {
                picks.add(fields(xml));
            } else if (xml.isStartElement() && xml.getLocalName().equals("arrival")) {
                ElementTexts arrival = fields(xml);
                phases.putIfAbsent(arrival.get("pickID"), arrival.get("phase"));
            }
        }
        List<Pick> kept = new ArrayList<>();
        for (ElementTexts pick : picks) {
            String phase = pick.get("phaseHint").isEmpty()
                    ? phases.getOrDefault(pick.get("publicID"), "")
                    : pick.get("phaseHint");
            if (!pick.get("evaluationStatus").equals("rejected") && !phase.matches("I?A[A-Za-z_]*|M[A-Za-z]*")) {
                String station = (pick.get("networkCode") + "." + pick.get("stationCode")).replaceFirst("^\\.", "");
                kept.add(new Pick(new Mark(seconds(input, pick), ""), name, station, phase));
            }
        }
        return kept;
    }

    /** Reads to the element's end. An attribute goes by its own name. */
    private static ElementTexts fields(XMLStreamReader xml) throws XMLStreamException {
        ElementTexts fields = new ElementTexts(xml.getLocation().getLineNumber(), new HashMap<>());
        fields.texts.put("publicID", Objects.requireNonNullElse(xml.getAttributeValue(null, "publicID"), ""));
        Deque<String> path = new ArrayDeque<>();
        while (xml.next() != XMLStreamConstants.END_ELEMENT || !path.isEmpty()) {
            if (xml.isStartElement()) {
                path.addLast(xml.getLocalName());
                for (int i = 0; i < xml.getAttributeCount(); i++) {
                    fields.texts.putIfAbsent(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
                }
            } else if (xml.isEndElement()) {
                path.removeLast();
            } else if (xml.isCharacters()) {
                fields.texts.merge(String.join("/", path), xml.getText(), String::concat);
            }
        }
        return fields;
    }

    /** A time with no zone is UTC. */
    private static double seconds(Input input, ElementTexts pick) {
        try {
            TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    pick.get("time/value"), OffsetDateTime::from, LocalDateTime::from);
            OffsetDateTime time = parsed instanceof LocalDateTime local
                    ? local.atOffset(ZoneOffset.UTC)
                    : OffsetDateTime.from(parsed);
            return time.toEpochSecond() + time.getNano() / 1e9;
        } catch (DateTimeParseException e) {
            throw new InputException(
                    input.location() + ": the pick at line " + pick.line
                            + " has no time such as 2024-01-31T23:59:59.5Z. Repair it, or remove it.",
                    e);
        }
    }
}
