package dev.muster.formats.table;

import java.util.Map;

/** Marks a refusal that an option for reading can settle, as its cause. */
public final class Settleable extends Exception {
    private static final long serialVersionUID = 1;

    private final String option;
    private final String value;

    private Settleable(String option, String value) {
        super(null, null, false, false);
        this.option = option;
        this.value = value;
    }

    /** The same refusal, marked with the option and its likeliest value. They are tried before they are suggested. */
    public static <E extends RuntimeException> E by(E refusal, String option, String value) {
        refusal.initCause(new Settleable(option, value));
        return refusal;
    }

    /** The option that the refusal is marked with and its value; empty if it is not marked. */
    public static Map<String, String> of(RuntimeException refusal) {
        return refusal.getCause() instanceof Settleable mark ? Map.of(mark.option, mark.value) : Map.of();
    }
}
