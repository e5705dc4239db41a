package dev.muster.formats.importer;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The options for reading files, beside {@code column.FIELD}. Each is a query parameter and a flag. */
public enum ReadOption {
    SHEET(
            "NAME",
            "The sheet of a workbook, by name or number. This and the flags down to --dates may name one file, as in tasks=Q3."),
    DECIMAL("point|comma", "The decimal mark, where 1,250 could mean two things."),
    CURRENCY("ignore|RATES", "For a column of mixed currencies: ignore the signs, or convert, as in EUR:1,USD:0.9."),
    SEPARATOR("CHAR|none", "What separates the skills in a cell: a sign, space, any or none."),
    DELIMITER("CHAR|tab", "What separates the columns of a CSV file."),
    ENCODING("NAME", "The encoding, if not UTF-8, UTF-16 or Windows-1252."),
    RANGE("low|high|mid", "Which amount to take from a range such as 20-30."),
    IDS("rows", "Tell rows apart by their numbers, where ids are missing or repeat."),
    MATRIX("FIRST:LAST", "The columns of a skills matrix, by header or letter; or auto, or none."),
    TRANSPOSE("yes|no", "Whether a matrix has its people across the top."),
    LEGEND("WORD=LEVEL", "What the marks of a matrix mean, as in Gold=3,Silver=2,o=0."),
    LEVEL_SUFFIX("yes|no", "Whether java:3 and Java (Advanced) end in a level."),
    DATES("dmy|mdy", "The order of day and month, where they could swap."),
    UNPRICED("skip|AMOUNT", "Leave out the experts who have no rate, or give them this one."),
    EMPTY_TASKS("skip", "Pass over tasks that name no skill."),
    ATTRIBUTES(
            "HEADER",
            "Columns to keep as attributes, as in Country,utc='Time zone'. Those that a filter names are kept anyway."),
    VOCABULARY("standard", "Join the spellings of a skill, such as React.js and ReactJS."),
    ALIASES("NAME=SKILL", "Another name of a skill, as in k8s=kubernetes. Repeatable."),
    IMPLIES("SKILL=SKILL", "Who has the first has the second too, as in django=python. Repeatable.");

    private final String label;
    private final String description;

    ReadOption(String label, String description) {
        this.label = label;
        this.description = description;
    }

    /** Null if no option has this parameter. */
    static @Nullable ReadOption named(String parameter) {
        return Arrays.stream(values())
                .filter(option -> option.parameter().equals(parameter))
                .findAny()
                .orElse(null);
    }

    public String parameter() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String flag() {
        return this == ALIASES ? "--alias" : "--" + parameter();
    }

    public String label() {
        return label;
    }

    public String description() {
        return description;
    }

    /** Whether it may be given for one kind of file. */
    public boolean isScopable() {
        return compareTo(DATES) <= 0;
    }

    /** Whether its values add up when it is repeated. */
    public boolean isList() {
        return this == LEGEND || this == ATTRIBUTES || this == ALIASES || this == IMPLIES;
    }
}
