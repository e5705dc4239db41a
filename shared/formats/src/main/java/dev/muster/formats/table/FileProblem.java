package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.core.BadInputException;
import dev.muster.formats.json.Binding;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One thing wrong with a file.
 *
 * @param row as the user's editor numbers it; 0 if the problem is the whole file's
 * @param column the header, as the file spells it
 */
public record FileProblem(
        String file,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) long row,
        @Nullable String column,
        @Nullable String value,
        String code,
        String detail) {
    /** The problems behind a refusal; none if it is not about a file. */
    public static List<FileProblem> of(BadInputException refusal) {
        return refusal.getCause() instanceof Carrier carrier ? carrier.problems : List.of();
    }

    /** What may settle a refusal of a file; nothing if it is not about one. */
    public static Remedies remedies(BadInputException refusal) {
        return refusal.getCause() instanceof Carrier carrier ? carrier.remedies : new Remedies("", Map.of(), Set.of());
    }

    /**
     * What may settle the problems of one file.
     *
     * @param options for reading, none of which has been tried
     * @param fields those whose columns had a problem
     */
    public record Remedies(String kind, Map<String, String> options, Set<String> fields) {}

    /** A refusal that lists the problems, under the code of the first. */
    public static BadInputException refusal(List<FileProblem> problems, boolean more, Remedies remedies) {
        String detail = problems.stream().map(FileProblem::describe).collect(joining("\n  "));
        if (problems.size() > 1) {
            detail = (more ? "the first " : "") + problems.size() + " problems:\n  " + detail;
        }
        BadInputException refusal = new BadInputException(problems.get(0).code(), detail);
        refusal.initCause(new Carrier(problems, remedies));
        return refusal;
    }

    public String describe() {
        return file + (row > 0 ? ", row " + row : "") + (column == null ? "" : ", column " + quote(column)) + ": "
                + detail;
    }

    public void write(JsonGenerator generator) throws IOException {
        Binding.write(generator, this);
    }

    private static final class Carrier extends Exception {
        private static final long serialVersionUID = 1;

        private final transient List<FileProblem> problems;
        private final transient Remedies remedies;

        Carrier(List<FileProblem> problems, Remedies remedies) {
            super(null, null, false, false);
            this.problems = List.copyOf(problems);
            this.remedies = remedies;
        }
    }
}
