package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.core.BadInputException;
import dev.muster.formats.json.Binding;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a file was read, for its owner to check.
 *
 * @param kind {@code experts}, {@code tasks}, {@code edges} or {@code collaborations}
 * @param count how many of them there were
 * @param format such as {@code CSV, UTF-8, semicolons}
 * @param ignored the headers of the columns that were not taken
 * @param notes anything else that was decided on the user's behalf
 */
public record Reading(
        String file,
        String kind,
        int count,
        String format,
        List<Column> columns,
        List<String> ignored,
        List<String> notes) {
    /** Starts a note which says that the file may have been misread. */
    public static final String WARNING = "warning: ";

    /**
     * One column that was taken.
     *
     * @param how such as {@code split at ";"}; empty if there is nothing to say
     */
    public record Column(String field, String header, String how) {}

    /** One line for a terminal, and one more for each warning. */
    public String describe() {
        StringBuilder line = new StringBuilder(file + ": " + count + " "
                + (count == 1 ? kind.substring(0, kind.length() - 1) : kind) + " (" + format + ")");
        String lead = "; took ";
        for (Column column : columns) {
            line.append(lead).append(column.field());
            line.append(column.header().equals(column.field()) ? "" : " from " + quote(column.header()));
            line.append(column.how().isEmpty() ? "" : " (" + column.how() + ")");
            lead = ", ";
        }
        if (!ignored.isEmpty()) {
            line.append("; ignored ")
                    .append(ignored.stream()
                            .limit(12)
                            .map(BadInputException::quote)
                            .collect(joining(", ")));
            line.append(ignored.size() > 12 ? " and more" : "");
        }
        notes.stream()
                .filter(note -> !note.startsWith(WARNING))
                .forEach(note -> line.append("; ").append(note));
        notes.stream()
                .filter(note -> note.startsWith(WARNING))
                .forEach(note -> line.append('\n').append(note));
        return line.toString();
    }

    public Reading withNotes(List<String> more) {
        return new Reading(
                file,
                kind,
                count,
                format,
                columns,
                ignored,
                Stream.concat(notes.stream(), more.stream()).toList());
    }

    public void write(JsonGenerator generator) throws IOException {
        Binding.write(generator, this);
    }
}
