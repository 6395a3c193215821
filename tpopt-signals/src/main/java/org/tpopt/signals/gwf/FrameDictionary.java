package org.tpopt.signals.gwf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a file says of its own structures. Before the first of a class come an FrSH, which gives the class its name
 * and number, and an FrSE for each of its elements. Only those two classes are known beforehand.
 */
final class FrameDictionary {
    private static final int HEADER = 1;
    private static final int ELEMENT = 2;

    private record StructureClass(String name, List<Element> elements) {}

    private final FrameBytes bytes;
    private final Map<Integer, StructureClass> classes = new HashMap<>();
    private List<Element> latest = new ArrayList<>();

    FrameDictionary(FrameBytes bytes) {
        this.bytes = bytes;
        Element name = Element.of("name", "STRING");
        Element comment = Element.of("comment", "STRING");
        classes.put(HEADER, new StructureClass("FrSH", List.of(name, Element.of("class", "INT_2U"), comment)));
        classes.put(ELEMENT, new StructureClass("FrSE", List.of(name, Element.of("class", "STRING"), comment)));
    }

    /** Takes in a structure if it is part of the dictionary. */
    void learn(Structure structure) throws IOException {
        if (structure.kind() == HEADER) {
            Fields header = fields(structure);
            latest = new ArrayList<>();
            // A file may describe these two as well.
            if (header.whole("class") > ELEMENT) {
                classes.put((int) header.whole("class"), new StructureClass(header.text("name"), latest));
            }
        } else if (structure.kind() == ELEMENT) {
            Fields element = fields(structure);
            latest.add(Element.of(element.text("name"), element.text("class")));
        }
    }

    /** The name of a structure's class, such as FrVect. */
    String name(Structure structure) {
        return classOf(structure).name();
    }

    Fields fields(Structure structure) throws IOException {
        StructureClass described = classOf(structure);
        return new Fields(bytes, structure, described.name(), described.elements());
    }

    private StructureClass classOf(Structure structure) {
        StructureClass described = classes.get(structure.kind());
        if (described == null) {
            throw bytes.damaged(structure.start(), "the file does not describe the class " + structure.kind());
        }
        return described;
    }
}
