package dev.muster.formats.documents;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.BadInputException;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.core.PoolBuilder;
import dev.muster.formats.Limits;
import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.FieldValues;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Pools, experts, edges and patches as JSON. */
public final class PoolJson {
    /** Shown with an expert, and passed over when one is read, so that a client can send back what it was given. */
    static final String PRICE = "scarcityPrice";

    private static final List<String> POOL =
            List.of("experts", "edges", "defaultPairCost", "jaccardScale", "aliases", "implies", "vocabulary");
    private static final List<String> EDGE = List.of("a", "b", "cost");
    private static final List<String> PATCH = List.of("upsert", "remove", "upsertEdges", "removeEdges", "update");

    private PoolJson() {}

    /** Streams a pool into a builder. Only edges that come before the experts are held. */
    public static Pool read(JsonParser parser, Limits limits) throws IOException {
        PoolBuilder pool = Pool.builder();
        Values.object(parser);
        Integer experts = null;
        VocabularyJson names = new VocabularyJson();
        List<Edge> early = new ArrayList<>();
        for (String field; (field = Values.nextField(parser, POOL)) != null; ) {
            switch (field) {
                case "experts" ->
                    experts = each(parser, "experts", limits.experts(), at -> readExpert(at, limits), pool::add);
                case "edges" ->
                    each(
                            parser,
                            "edges",
                            limits.edges(),
                            at -> readEdge(at, limits),
                            experts == null ? early::add : pool::add);
                case "defaultPairCost" -> pool.defaultPairCost(Values.amount(parser));
                case "jaccardScale" -> pool.jaccardScale(Values.amount(parser));
                case "aliases", "implies", "vocabulary" -> names.read(parser, field, limits);
                default -> throw Values.unknown(parser, POOL);
            }
        }
        Values.required(parser, "experts", experts);
        early.forEach(pool::add);
        return pool.vocabulary(names.vocabulary()).build();
    }

    private static <T> int each(JsonParser parser, String limit, int most, Json.Decoder<T> decoder, Consumer<T> sink)
            throws IOException {
        Values.array(parser);
        int count = 0;
        for (; Values.nextElement(parser); count++) {
            if (count == most) {
                throw Limits.exceeded("the number of " + limit, limit, most);
            }
            T element = decoder.read(parser);
            try {
                sink.accept(element);
            } catch (BadInputException refusal) {
                throw Values.at(parser, refusal);
            }
        }
        return count;
    }

    public static Expert readExpert(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        FieldValues<Expert, Expert.Builder> values = ExpertFields.ALL.noValues();
        for (String field; (field = Values.nextField(parser, ExpertFields.ALL.names())) != null; ) {
            if (field.equals(PRICE)) {
                parser.skipChildren();
            } else {
                ExpertFields.ALL.readField(parser, field, values, limits);
            }
        }
        Values.required(parser, "id", values.get(ExpertFields.ID));
        try {
            return ExpertFields.ALL.build(values);
        } catch (BadInputException refusal) {
            throw Values.at(parser, refusal);
        }
    }

    private static Edge readEdge(JsonParser parser, Limits limits) throws IOException {
        Link link = readLink(parser, limits);
        double cost = Values.required(parser, "cost", link.cost());
        try {
            return new Edge(link.pair().a(), link.pair().b(), cost);
        } catch (BadInputException refusal) {
            throw Values.at(parser, refusal);
        }
    }

    /** An edge whose cost may be left out, as when it is to be removed. */
    private record Link(Patch.Pair pair, @Nullable Double cost) {}

    private static Link readLink(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        String a = null;
        String b = null;
        Double cost = null;
        for (String field; (field = Values.nextField(parser, EDGE)) != null; ) {
            switch (field) {
                case "a" -> a = Values.id(parser, limits);
                case "b" -> b = Values.id(parser, limits);
                case "cost" -> cost = Values.amount(parser);
                default -> throw Values.unknown(parser, EDGE);
            }
        }
        return new Link(new Patch.Pair(Values.required(parser, "a", a), Values.required(parser, "b", b)), cost);
    }

    public static Patch readPatch(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        List<Expert> upsert = List.of();
        List<String> remove = List.of();
        List<Edge> upsertEdges = List.of();
        List<Patch.Pair> removeEdges = List.of();
        List<Patch.Update> update = List.of();
        for (String field; (field = Values.nextField(parser, PATCH)) != null; ) {
            switch (field) {
                case "upsert" ->
                    upsert = Values.list(parser, "experts", limits.experts(), at -> readExpert(at, limits));
                case "remove" -> remove = Values.ids(parser, limits);
                case "upsertEdges" ->
                    upsertEdges = Values.list(parser, "edges", limits.edges(), at -> readEdge(at, limits));
                case "removeEdges" ->
                    removeEdges = Values.list(
                            parser,
                            "edges",
                            limits.edges(),
                            at -> readLink(at, limits).pair());
                case "update" ->
                    update = Values.list(parser, "experts", limits.experts(), at -> UpdateJson.read(at, limits));
                default -> throw Values.unknown(parser, PATCH);
            }
        }
        return new Patch(upsert, remove, upsertEdges, removeEdges, update);
    }

    public static void write(JsonGenerator generator, Pool pool) throws IOException {
        generator.writeStartObject();
        writeExperts(generator, "experts", pool.experts().iterator());
        writeEdges(generator, "edges", pool.edges().iterator());
        Values.writeNumber(generator, "defaultPairCost", pool.defaultPairCost());
        Values.writeNumber(generator, "jaccardScale", pool.jaccardScale());
        VocabularyJson.writeFields(generator, pool.vocabulary());
        generator.writeEndObject();
    }

    public static void writeExpert(JsonGenerator generator, Expert expert) throws IOException {
        ExpertFields.ALL.write(generator, expert);
    }

    /** The same with the price that a model gives them. */
    public static void writeExpert(JsonGenerator generator, Expert expert, @Nullable Double price) throws IOException {
        generator.writeStartObject();
        ExpertFields.ALL.writeFields(generator, expert);
        Values.writeNumber(generator, PRICE, price);
        generator.writeEndObject();
    }

    private static void writeEdge(JsonGenerator generator, Edge edge) throws IOException {
        writeLink(generator, edge.a(), edge.b(), edge.cost());
    }

    public static void writePatch(JsonGenerator generator, Patch patch) throws IOException {
        generator.writeStartObject();
        writeExperts(generator, "upsert", patch.upsert().iterator());
        Values.writeTexts(generator, "remove", patch.remove());
        writeEdges(generator, "upsertEdges", patch.upsertEdges().iterator());
        generator.writeArrayFieldStart("removeEdges");
        for (Patch.Pair pair : patch.removeEdges()) {
            writeLink(generator, pair.a(), pair.b(), null);
        }
        generator.writeEndArray();
        if (!patch.update().isEmpty()) {
            generator.writeArrayFieldStart("update");
            for (Patch.Update update : patch.update()) {
                UpdateJson.write(generator, update);
            }
            generator.writeEndArray();
        }
        generator.writeEndObject();
    }

    private static void writeLink(JsonGenerator generator, String a, String b, @Nullable Double cost)
            throws IOException {
        generator.writeStartObject();
        generator.writeStringField("a", a);
        generator.writeStringField("b", b);
        Values.writeNumber(generator, "cost", cost);
        generator.writeEndObject();
    }

    private static void writeExperts(JsonGenerator generator, String field, Iterator<Expert> experts)
            throws IOException {
        generator.writeArrayFieldStart(field);
        while (experts.hasNext()) {
            writeExpert(generator, experts.next());
        }
        generator.writeEndArray();
    }

    private static void writeEdges(JsonGenerator generator, String field, Iterator<Edge> edges) throws IOException {
        generator.writeArrayFieldStart(field);
        while (edges.hasNext()) {
            writeEdge(generator, edges.next());
        }
        generator.writeEndArray();
    }
}
