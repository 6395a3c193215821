package org.tpopt.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.core.Engine;
import org.tpopt.experiments.rivals.Rivals;

class EvaluationTest {
    @AutoClose
    private final Engine engine = Engine.create(1, Engine.Mode.AUTO);

    private Evaluation evaluate(Detector detector, Trials trials) {
        return Evaluation.of(detector, trials, engine, Progress.silent());
    }

    @Test
    void oneKnownSignalGivesTheGaussianClosedForm() {
        Examples one = Families.pulses(1, 1);
        Evaluation result = evaluate(Rivals.of(one, engine).dense(), Trials.of(one, 0.5));
        // Phi(1 / (sigma sqrt 2)), and Phi(1 / sigma - 1.2816) at a false-alarm probability of 0.1.
        assertThat(result.roc().auc()).isCloseTo(0.92135, within(0.006));
        assertThat(result.roc().at(0.1).detection()).isCloseTo(0.7638, within(0.02));
        assertThat(result.match()).isCloseTo(1, within(1e-5));
        assertThat(result.parameterErrors()).containsEntry("centre", 0.0);
    }

    @Test
    void theResultDependsOnTheSeedAndNotOnThreadsOrStorage() {
        Detector bank = Rivals.of(Families.pulses(20, 1), engine).dense();
        Trials trials = Trials.of(Families.pulses(50, 2), 0.4).withCount(1001);
        Evaluation first = evaluate(bank, trials);
        try (Engine three = Engine.create(3, Engine.Mode.AUTO)) {
            Evaluation second = Evaluation.of(bank, trials.inMemory(three), three, Progress.silent());
            assertThat(second.roc().points()).isEqualTo(first.roc().points());
            assertThat(second.match()).isEqualTo(first.match());
        }
        assertThat(evaluate(bank, trials.withSeed(2)).roc().auc())
                .isNotEqualTo(first.roc().auc());
    }

    @Test
    void negativesFromTheFamilyItselfCannotBeToldApart() {
        Examples family = Families.pulses(50, 1);
        Trials trials = Trials.of(family, 0).withCount(500);
        Detector bank = Rivals.of(Families.pulses(5, 2), engine).dense();
        assertThat(evaluate(bank, trials.withNegatives(family)).roc().auc()).isCloseTo(0.5, within(1e-9));
        assertThatThrownBy(() -> evaluate(bank, trials)).hasMessageContaining("no noise and no negatives");
    }

    @Test
    void refusesSignalsOfAnotherLength() {
        Detector bank = Rivals.of(Families.pulses(5, 2), engine).dense();
        Trials trials = Trials.of(Examples.of(Matrix.wrap(1, 2, new float[] {1, 2})), 0.1);
        assertThatThrownBy(() -> evaluate(bank, trials))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("expects 64");
    }
}
