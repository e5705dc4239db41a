package dev.muster.formats.importer;

import static dev.muster.formats.table.Schema.Use.GUARDED;
import static dev.muster.formats.table.Schema.Use.OPTIONAL;
import static dev.muster.formats.table.Schema.Use.REQUIRED;
import static dev.muster.formats.table.Schema.people;
import static dev.muster.formats.table.Schema.words;

import dev.muster.formats.fields.ExpertFields;
import dev.muster.formats.fields.FieldSet;
import dev.muster.formats.fields.TaskFields;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Schema.Column;
import java.util.List;
import java.util.stream.Stream;

/** The kinds of file that can be read. */
final class Schemas {
    private static final Column CURRENCY = Column.of("currency", OPTIONAL, "currency > currencycode ccy");
    private static final Column A = Column.of("a", REQUIRED, "a > source from src u node1 id1 ida " + people("1", "a"));
    private static final Column B = Column.of("b", REQUIRED, "b > target to dst v node2 id2 idb " + people("2", "b"));

    static final Schema EXPERTS =
            of("experts", "experts expert roster people freelancers users staff pool members", ExpertFields.ALL);
    static final Schema TASKS = of("tasks", "tasks task projects jobs requests", TaskFields.ALL);

    static final Schema EDGES = new Schema(
            "edges",
            words("edges edge pairs paircosts links"),
            List.of(
                    A,
                    B,
                    Column.of("cost", REQUIRED, "cost > paircost distance dist coordinationcost price > weight"),
                    CURRENCY));

    static final Schema SHARED_WORK = new Schema(
            "collaborations",
            words("collaborations history"),
            List.of(
                    A,
                    B,
                    Column.of(
                            "count",
                            GUARDED,
                            "count > collaborations projects sharedprojects times n d papers > weight")));

    static final Schema PROJECTS = new Schema(
            "collaborations",
            SHARED_WORK.titles(),
            List.of(
                    Column.of(
                            "project",
                            REQUIRED,
                            "project > projectid taskid jobid paperid teamid > projectname task job paper title"),
                    Column.of(
                            "member",
                            REQUIRED,
                            "member > members > " + people("id", "ids") + " > " + people("", "s") + " > team name")));

    private Schemas() {}

    /** A file of declared fields, which may also have a column for the currency of its amounts. */
    static Schema of(String kind, String titles, FieldSet<?, ?> fields) {
        return new Schema(
                kind,
                words(titles),
                Stream.concat(fields.columns().stream(), Stream.of(CURRENCY)).toList());
    }

    /** The fields of the kind, or of every kind if there is no such kind. */
    static List<String> fieldNames(String kind) {
        return Stream.of(EXPERTS, TASKS, EDGES, SHARED_WORK, PROJECTS, BookingRows.SCHEMA)
                .filter(schema -> schema.kind().equals(kind) || !Schema.isKind(kind))
                .flatMap(schema -> schema.fields().stream().map(Column::name))
                .distinct()
                .toList();
    }
}
