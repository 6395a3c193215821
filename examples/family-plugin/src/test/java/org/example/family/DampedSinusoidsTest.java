package org.example.family;

import org.tpopt.scan.spi.SignalFamily;
import org.tpopt.testkit.scan.SignalFamilyContract;

class DampedSinusoidsTest extends SignalFamilyContract {
    @Override
    protected SignalFamily provider() {
        return new DampedSinusoids();
    }
}
