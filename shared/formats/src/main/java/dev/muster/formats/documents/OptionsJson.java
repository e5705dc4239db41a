package dev.muster.formats.documents;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.GnnOptions;
import dev.muster.core.Goal;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Penalties;
import dev.muster.core.SolverName;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Options as JSON: as an object of their own, or as fields among others. */
public final class OptionsJson {
    /** The names of the fields that {@link #readField} takes. */
    public static final List<String> FIELDS = List.of(
            "objective",
            "lambda",
            "k",
            "solver",
            "timeLimitMs",
            "seed",
            "polish",
            "presolve",
            "alternatives",
            "frontier",
            "explain",
            "penalties",
            "gnn",
            "goal",
            "foresight");

    private static final Pattern LITERAL = Pattern.compile("true|false|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final List<String> PENALTY_FIELDS = List.of("p1", "p2");
    private static final List<String> GNN_FIELDS = List.of(
            "preset",
            "embeddingSize",
            "hiddenSize",
            "dropout",
            "alpha",
            "learningRate",
            "starts",
            "maxEpochs",
            "loss",
            "grid");

    private OptionsJson() {}

    public static Options read(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        Options.Builder options = Options.builder();
        for (String field; (field = Values.nextField(parser, FIELDS)) != null; ) {
            if (!readField(parser, field, options, limits)) {
                throw Values.unknown(parser, FIELDS);
            }
        }
        return options.build();
    }

    /** Options that came as text. A dot names an inner field, as in {@code gnn.dropout}. */
    public static Options fromParameters(Map<String, String> parameters, Limits limits) {
        return Json.read(
                Json.bytes(generator -> writeParameters(generator, parameters)),
                limits,
                parser -> read(parser, limits));
    }

    /** Text goes through JSON, so that its names and its errors are those of a request. */
    static void writeParameters(JsonGenerator generator, Map<String, String> parameters) throws IOException {
        Map<String, Map<String, String>> inner = new LinkedHashMap<>();
        generator.writeStartObject();
        for (Map.Entry<String, String> parameter : parameters.entrySet()) {
            String[] path = parameter.getKey().split("\\.", 2);
            if (path.length == 2) {
                inner.computeIfAbsent(path[0], unused -> new LinkedHashMap<>()).put(path[1], parameter.getValue());
            } else {
                writeParameter(generator, path[0], parameter.getValue());
            }
        }
        for (Map.Entry<String, Map<String, String>> object : inner.entrySet()) {
            generator.writeObjectFieldStart(object.getKey());
            for (Map.Entry<String, String> field : object.getValue().entrySet()) {
                writeParameter(generator, field.getKey(), field.getValue());
            }
            generator.writeEndObject();
        }
        generator.writeEndObject();
    }

    private static void writeParameter(JsonGenerator generator, String name, String value) throws IOException {
        generator.writeFieldName(name);
        if (!name.equals("pool") && LITERAL.matcher(value).matches()) {
            generator.writeRawValue(value);
        } else {
            generator.writeString(value);
        }
    }

    /** Takes the value that the parser stands on if the field is an option, and otherwise returns false. */
    static boolean readField(JsonParser parser, String field, Options.Builder options, Limits limits)
            throws IOException {
        switch (field) {
            case "objective" -> options.objective(Objective.named(Values.text(parser)));
            case "goal" -> options.goal(Goal.named(Values.text(parser)));
            case "lambda" -> options.lambda(Values.amount(parser));
            case "k" -> options.k(Values.count(parser, 1));
            case "solver" -> options.solver(SolverName.named(Values.text(parser)));
            case "timeLimitMs" -> options.timeLimitMs(timeLimit(parser, limits));
            case "seed" -> options.seed(Values.whole(parser));
            case "polish" -> options.polish(Values.bool(parser));
            case "presolve" -> options.presolve(Values.bool(parser));
            case "alternatives" -> options.alternatives(Values.count(parser, 0));
            case "frontier" -> options.frontier(Values.bool(parser));
            case "explain" -> options.explain(Values.bool(parser));
            case "foresight" -> options.foresight(Values.bool(parser));
            case "penalties" -> options.penalties(penalties(parser));
            case "gnn" -> options.gnn(gnn(parser));
            default -> {
                return false;
            }
        }
        return true;
    }

    private static long timeLimit(JsonParser parser, Limits limits) throws IOException {
        long millis = Values.whole(parser, 1);
        if (millis > limits.timeLimitMs()) {
            throw Limits.exceeded(Values.path(parser) + " of " + millis, "timeLimitMs", limits.timeLimitMs());
        }
        return millis;
    }

    private static Penalties penalties(JsonParser parser) throws IOException {
        if (!parser.isExpectedStartObjectToken()) {
            return switch (parser.getText()) {
                case "derived" -> Penalties.DERIVED;
                case "grid" -> Penalties.GRID;
                case "slack" -> Penalties.SLACK;
                default -> throw Values.wrong(parser, "\"derived\", \"grid\", \"slack\" or an object of p1 and p2");
            };
        }
        Double p1 = null;
        Double p2 = null;
        for (String field; (field = Values.nextField(parser, PENALTY_FIELDS)) != null; ) {
            switch (field) {
                case "p1" -> p1 = Values.amount(parser);
                case "p2" -> p2 = Values.amount(parser);
                default -> throw Values.unknown(parser, PENALTY_FIELDS);
            }
        }
        return Penalties.given(Values.required(parser, "p1", p1), Values.required(parser, "p2", p2));
    }

    private static GnnOptions gnn(JsonParser parser) throws IOException {
        Values.object(parser);
        GnnOptions.Preset preset = GnnOptions.Preset.DEFAULT;
        Integer embeddingSize = null;
        Integer hiddenSize = null;
        Double dropout = null;
        Double alpha = null;
        Double learningRate = null;
        Integer starts = null;
        Integer maxEpochs = null;
        GnnOptions.Loss loss = null;
        boolean grid = false;
        for (String field; (field = Values.nextField(parser, GNN_FIELDS)) != null; ) {
            switch (field) {
                case "preset" -> preset = GnnOptions.Preset.named(Values.text(parser));
                case "embeddingSize" -> embeddingSize = Values.count(parser, 1);
                case "hiddenSize" -> hiddenSize = Values.count(parser, 1);
                case "dropout" -> dropout = Values.amount(parser);
                case "alpha" -> alpha = Values.amount(parser);
                case "learningRate" -> learningRate = Values.amount(parser);
                case "starts" -> starts = Values.count(parser, 1);
                case "maxEpochs" -> maxEpochs = Values.count(parser, 1);
                case "loss" -> loss = GnnOptions.Loss.named(Values.text(parser));
                case "grid" -> grid = Values.bool(parser);
                default -> throw Values.unknown(parser, GNN_FIELDS);
            }
        }
        return new GnnOptions(
                preset, embeddingSize, hiddenSize, dropout, alpha, learningRate, starts, maxEpochs, loss, grid);
    }

    public static void write(JsonGenerator generator, Options options) throws IOException {
        generator.writeStartObject();
        writeFields(generator, options);
        generator.writeEndObject();
    }

    /** Writes the options into an open object. Equal options give equal bytes. */
    public static void writeFields(JsonGenerator generator, Options options) throws IOException {
        generator.writeStringField("objective", options.objective().toString());
        if (options.goal() == Goal.VALUE) {
            Values.writeNumber(generator, "lambda", options.lambda());
        } else {
            generator.writeStringField("goal", options.goal().toString());
        }
        if (options.k() > 0) {
            generator.writeNumberField("k", options.k());
        }
        generator.writeStringField("solver", options.solver().toString());
        generator.writeNumberField("timeLimitMs", options.timeLimitMs());
        generator.writeNumberField("seed", options.seed());
        generator.writeBooleanField("polish", options.polish());
        generator.writeBooleanField("presolve", options.presolve());
        generator.writeNumberField("alternatives", options.alternatives());
        generator.writeBooleanField("frontier", options.frontier());
        generator.writeBooleanField("explain", options.explain());
        if (options.foresight()) {
            generator.writeBooleanField("foresight", true);
        }
        Penalties penalties = options.penalties();
        if (penalties.mode() == Penalties.Mode.GIVEN) {
            generator.writeObjectFieldStart("penalties");
            Values.writeNumber(generator, "p1", penalties.p1());
            Values.writeNumber(generator, "p2", penalties.p2());
            generator.writeEndObject();
        } else {
            generator.writeStringField("penalties", penalties.mode().toString());
        }
        if (!options.gnn().equals(GnnOptions.DEFAULTS)) {
            generator.writeFieldName("gnn");
            Binding.write(generator, options.gnn());
        }
    }
}
