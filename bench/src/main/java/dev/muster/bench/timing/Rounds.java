package dev.muster.bench.timing;

import java.util.Arrays;
import java.util.List;

/** Takes measurements in turns, so that whatever else the machine does hits them all alike. */
public final class Rounds {
    private static final int REPEATS = 3;

    /** One round of one contender, which may give several figures. */
    public interface Measure {
        double[] take() throws Exception;
    }

    private Rounds() {}

    /** For each measure, the median of each of its figures over three rounds that follow the warm-ups. */
    public static double[][] medians(int warmUps, List<Measure> measures) throws Exception {
        double[][][] taken = new double[measures.size()][REPEATS][];
        for (int round = -warmUps; round < REPEATS; round++) {
            for (int at = 0; at < measures.size(); at++) {
                taken[at][Math.max(0, round)] = measures.get(at).take();
            }
        }
        return Arrays.stream(taken).map(Rounds::medians).toArray(double[][]::new);
    }

    private static double[] medians(double[][] rounds) {
        double[] medians = new double[rounds[0].length];
        Arrays.setAll(
                medians,
                figure -> Arrays.stream(rounds)
                        .mapToDouble(round -> round[figure])
                        .sorted()
                        .toArray()[REPEATS / 2]);
        return medians;
    }
}
