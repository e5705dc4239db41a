package dev.muster.formats.files;

import dev.muster.core.BadInputException;

/** A fault past which a file cannot be read. */
final class Damage extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long row;
    private final String code;

    /** @param row 0 if the fault is the whole file's */
    Damage(long row, String code, String detail) {
        super(detail, null, false, false);
        this.row = row;
        this.code = code;
    }

    Damage(long row, BadInputException refusal) {
        this(row, refusal.code(), refusal.getMessage());
    }

    static Damage unsupported(String kind) {
        return new Damage(0, "unsupported-file", "this is " + kind + "; save it as CSV, xlsx, JSON or JSON Lines");
    }

    FileProblem in(String file) {
        return new FileProblem(file, row, null, null, code, String.valueOf(getMessage()));
    }
}
