package dev.muster.formats.coo;

import dev.muster.core.qubo.Qubo;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A QUBO from a file, whose indices need not be consecutive.
 *
 * @param indices the file's index of each of the QUBO's variables
 */
public record CooFile(Qubo qubo, List<Integer> indices) {
    /** The file's indices that are set to 1 in this point, rising. */
    public List<Integer> ones(boolean[] y) {
        return IntStream.range(0, y.length)
                .filter(variable -> y[variable])
                .mapToObj(indices::get)
                .sorted()
                .toList();
    }
}
