package dev.muster.formats.coo;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.core.Problem;
import dev.muster.core.numbers.Amounts;
import dev.muster.core.qubo.Formulation;
import dev.muster.core.qubo.Qubo;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Writes a QUBO as COO text, and the map that says what its indices stand for. */
public final class CooWriter {
    private static final int MAP_VERSION = 1;

    private CooWriter() {}

    /**
     * Writes the upper triangle in plain decimals, as dimod skips a line with an exponent. Every variable gets its
     * diagonal term, even a 0, so that no reader loses it. The format has no constant, so the offset is a comment.
     */
    public static void write(Qubo qubo, Writer out) throws IOException {
        out.write("# vartype=BINARY\n# offset=" + Amounts.text(qubo.offset()) + "\n");
        for (int i = 0; i < qubo.size(); i++) {
            writeTerm(i, i, qubo.linear(i), out);
            int[] others = qubo.neighbours(i);
            for (int at = 0; at < others.length; at++) {
                if (others[at] > i) {
                    writeTerm(i, others[at], qubo.weights(i)[at], out);
                }
            }
        }
    }

    /** Writes one JSON object. The team is its {@code included} and the experts whose index is set to 1. */
    public static void writeMap(Formulation formulation, double offset, Writer out) throws IOException {
        Problem problem = formulation.instance().problem();
        List<Formulation.Variable> variables = formulation.variables();
        out.write(Json.text(json -> {
            json.writeStartObject();
            json.writeNumberField("formatVersion", MAP_VERSION);
            json.writeStringField("taskId", problem.task().id());
            json.writeStringField("objective", problem.objective().toString());
            Values.writeNumber(json, "offset", offset);
            json.writeObjectFieldStart("penalties");
            json.writeStringField("mode", formulation.penalties().mode().toString());
            Values.writeNumber(json, "p1", formulation.penalties().p1());
            Values.writeNumber(json, "p2", formulation.penalties().p2());
            json.writeEndObject();
            Values.writeTexts(json, "included", included(problem));
            json.writeArrayFieldStart("variables");
            for (int index = 0; index < variables.size(); index++) {
                writeVariable(index, variables.get(index), json);
            }
            json.writeEndArray();
            json.writeEndObject();
        }));
        out.write('\n');
    }

    /** Writes the map's variables as comments of the COO text, one a line. */
    public static void writeMapComments(Formulation formulation, Writer out) throws IOException {
        List<Formulation.Variable> variables = formulation.variables();
        for (int index = 0; index < variables.size(); index++) {
            int at = index;
            String line = Json.text(json -> writeVariable(at, variables.get(at), json));
            // A reader would take a name such as "vartype=SPIN" for the header. In JSON the escape reads the same.
            out.write("# "
                    + line.replaceAll("(?i)(vartype\\h*)=", "$1\\\\u003d")
                            .replaceAll("(?i)(vartype\\h*):", "$1\\\\u003a")
                    + "\n");
        }
    }

    private static List<String> included(Problem problem) {
        return Arrays.stream(problem.included()).mapToObj(problem.pool()::id).toList();
    }

    private static void writeVariable(int index, Formulation.Variable variable, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeNumberField("index", index);
        json.writeStringField("kind", variable.kind().name().toLowerCase(Locale.ROOT));
        json.writeStringField("name", variable.name());
        json.writeEndObject();
    }

    private static void writeTerm(int i, int j, double value, Writer out) throws IOException {
        out.write(i + " " + j + " " + Amounts.text(value) + "\n");
    }
}
