package dev.muster.formats.fields;

import dev.muster.formats.types.FlagSyntax;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * A field's flag on the command line.
 *
 * @param label what the help calls its argument
 * @param merge makes one value of a task's own and the flag's
 */
public record Flag<V>(String name, String label, String description, FlagSyntax<V> syntax, BinaryOperator<V> merge) {
    /** The value of what the command line's parser made of the arguments. */
    public V value(Object parsed) {
        return syntax.reader().apply(name, parsed);
    }

    static <E> List<E> both(List<E> own, List<E> given) {
        return Stream.concat(own.stream(), given.stream()).toList();
    }

    static <N extends Comparable<N>> N least(N own, N given) {
        return given.compareTo(own) < 0 ? given : own;
    }
}
