package org.tpopt.scan.data;

/** An input as the user named it; {@code instrument} is empty unless the user labelled it. */
public record LabelledInput(String instrument, String location) {}
