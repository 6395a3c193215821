package org.tpopt.scan.network.inject;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Table;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;

class SensitiveVolumeTest {
    private static final int COUNT = 4000;

    /** A source is found within 100 Mpc times its chirp mass to the power 5/6, so the volume is the mean of such spheres. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theVolumeDoesNotDependOnHowTheDistancesWereDrawn(boolean byChirpDistance) {
        SplittableRandom random = new SplittableRandom(3);
        TemplatePoint point = Scans.MODEL.centre(0);
        RankedTrigger trigger = new RankedTrigger("H1", new SnrPeak(0, point, 6, 0, 30, 16, 1, 0), Scans.MODEL, 6);
        Optional<NetworkEvent> found = Optional.of(
                new NetworkEvent(List.of(trigger), trigger, point, 1, 9, 9, 1e-8, 0, "", 1, Optional.empty()));
        DoubleStream.Builder values = DoubleStream.builder();
        List<Campaign.Recovery> outcomes = new ArrayList<>();
        double expected = 0;
        for (int i = 0; i < COUNT; i++) {
            double mass = random.nextDouble(10, 40);
            double reach = 100 * Math.pow(mass / Math.pow(2, 0.2), 5.0 / 6);
            double distance = byChirpDistance ? reach * random.nextDouble(2) : 300 * Math.pow(10, random.nextDouble());
            values.add(mass).add(mass).add(distance);
            outcomes.add(new Campaign.Recovery(i, List.of("H1"), found.filter(unused -> distance < reach), ""));
            expected += 4 * Math.PI / 3 * Math.pow(reach, 3) / COUNT;
        }
        Table table = new Table(
                List.of("mass1", "mass2", "distance"), COUNT, values.build().toArray());

        SensitiveVolume volume =
                new SensitiveVolume(new Campaign(new InjectionFile("", "", table, List.of()), outcomes, 1, 1));

        assertThat(volume.isByChirpDistance()).isEqualTo(byChirpDistance);
        assertThat(volume.at(1e-7)).isCloseTo(expected, withinPercentage(8));
        assertThat(volume.isLowerLimitAt(1e-7)).isFalse();
        assertThat(volume.at(1e-9)).isZero();
    }
}
