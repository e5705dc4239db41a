package dev.muster.formats.table;

import dev.muster.core.BadInputException;

/** A fault past which a file cannot be read. */
public final class FileDamage extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long row;
    private final String code;

    /** @param row 0 if the fault is the whole file's */
    public FileDamage(long row, String code, String detail) {
        super(detail);
        this.row = row;
        this.code = code;
    }

    public FileDamage(long row, BadInputException refusal) {
        this(row, refusal.code(), refusal.getMessage());
    }

    static FileDamage unsupported(String kind) {
        return new FileDamage(0, "unsupported-file", "this is " + kind + "; save it as CSV, xlsx, JSON or JSON Lines");
    }

    public FileProblem in(String file) {
        return new FileProblem(file, row, null, null, code, String.valueOf(getMessage()));
    }
}
