package dev.muster.core;

/** Input that the user must correct. HTTP answers it with a 4xx, and the command line with exit status 2. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_QUOTE = 80;

    private final String code;

    /**
     * @param code a stable name for the kind of fault, in lower case with hyphens
     * @param detail names the field, or the row and column, and quotes the bad value
     */
    public BadInputException(String code, String detail) {
        super(detail);
        this.code = code;
    }

    public String code() {
        return code;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    /** A user's text as a message should show it: in quotes, shortened, with control characters escaped. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().limit(LONGEST_QUOTE).forEach(point -> {
            if (Character.isISOControl(point)) {
                quoted.append(String.format("\\u%04x", point));
            } else {
                quoted.appendCodePoint(point);
            }
        });
        boolean shortened = text.codePointCount(0, text.length()) > LONGEST_QUOTE;
        return quoted.append(shortened ? "…\"" : "\"").toString();
    }
}
