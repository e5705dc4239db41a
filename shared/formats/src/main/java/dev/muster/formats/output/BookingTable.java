package dev.muster.formats.output;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Bookings, as a server gives them, in a table for people or in CSV. */
public final class BookingTable {
    private static final List<String> COLUMNS = List.of(
            "id", "status", "taskId", "from", "to", "load", "expiresAt", "team", "seats", "conflicts", "joined");
    private static final int TASK_ID = COLUMNS.indexOf("taskId");
    private static final int TEAM = COLUMNS.indexOf("team");

    private BookingTable() {}

    /** Leaves out the columns that no booking has anything in. */
    public static String table(List<JsonNode> bookings) {
        if (bookings.isEmpty()) {
            return "";
        }
        List<List<String>> rows = new ArrayList<>();
        bookings.forEach(booking -> rows.add(
                cells(booking).stream().map(items -> String.join(", ", items)).toList()));
        int[] shown = IntStream.range(0, COLUMNS.size())
                .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
                .toArray();
        rows.add(0, COLUMNS);
        List<List<String>> kept = rows.stream()
                .map(row -> Arrays.stream(shown).mapToObj(row::get).toList())
                .toList();
        return String.join("\n", Terminal.columns(kept)) + "\n";
    }

    /** With {@code spreadsheet}, ids are written as in {@link JobCsv#spreadsheetRow}. */
    public static String csv(List<JsonNode> bookings, boolean spreadsheet) {
        UnaryOperator<String> ids = spreadsheet ? JobCsv::spreadsheetId : JobCsv::text;
        StringBuilder csv = new StringBuilder("\uFEFF" + String.join(",", COLUMNS) + "\r\n");
        for (JsonNode booking : bookings) {
            List<List<String>> cells = cells(booking);
            csv.append(IntStream.range(0, cells.size())
                    .mapToObj(column -> {
                        String text = column < TEAM ? cells.get(column).get(0) : JobCsv.list(cells.get(column));
                        return column == TASK_ID || column == TEAM ? ids.apply(text) : JobCsv.text(text);
                    })
                    .collect(joining(",", "", "\r\n")));
        }
        return csv.toString();
    }

    /** The items of each column. Those before the team have one. */
    private static List<List<String>> cells(JsonNode booking) {
        List<List<String>> cells = new ArrayList<>();
        COLUMNS.subList(0, TEAM)
                .forEach(name -> cells.add(List.of(booking.at(name.equals("taskId") ? "/task/id" : "/" + name)
                        .asText())));
        cells.add(booking.path("team").valueStream().map(JsonNode::asText).toList());
        cells.add(pairs(booking.path("seats"), "role", "expert"));
        cells.add(pairs(booking.path("conflicts"), "expert", "reason"));
        cells.add(booking.path("joined")
                .propertyStream()
                .map(late -> late.getKey() + ":" + late.getValue().asText())
                .toList());
        return cells;
    }

    private static List<String> pairs(JsonNode list, String first, String second) {
        return list.valueStream()
                .map(item -> item.path(first).asText() + ":" + item.path(second).asText())
                .toList();
    }
}
