package org.tpopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlagNamesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "`threshold` is 2|--threshold is 2",
                "Give `rate HZ`, or `dataset=a/$1`.|Give --rate HZ, or --set dataset=a/$1.",
                "`define data=DIR`|--define data=DIR",
                "`injections`|--injections",
                "it has '`debug`' there|it has '`debug`' there",
                "the cell `abc` or `Rate`|the cell `abc` or `Rate`"
            })
    void aSettingIsSpeltAsItsFlagAndOtherTextIsLeft(String library, String commandLine) {
        assertThat(FlagNames.spell(library)).isEqualTo(commandLine);
    }
}
