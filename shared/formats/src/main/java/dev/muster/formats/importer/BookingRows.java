package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static dev.muster.formats.table.Schema.Use.GUARDED;
import static dev.muster.formats.table.Schema.Use.OPTIONAL;
import static dev.muster.formats.table.Schema.Use.REQUIRED;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.DateRange;
import dev.muster.core.Pool;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Schedule;
import dev.muster.core.pool.Skills;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.DateColumn;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.Records;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Schema;
import dev.muster.formats.table.Schema.Column;
import java.io.IOException;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads existing bookings into a calendar. They are taken as they are, even where they put someone over capacity. */
final class BookingRows {
    /** The dates' columns are required, as a row that lost them would book its team for ever. */
    static final Schema SCHEMA = new Schema(
            "bookings",
            Schema.words("bookings assignments calendar"),
            List.of(
                    Column.of("team", REQUIRED, "team > " + Schema.people("", "s", "id", "ids") + " > name who"),
                    Column.of("from", REQUIRED, "from > start startdate starts begin firstday"),
                    Column.of("to", REQUIRED, "to > end enddate ends until lastday"),
                    Column.of("load", GUARDED, "load"),
                    Column.of("status", OPTIONAL, "status")));

    private static final Pattern EXPORTED_ID = Pattern.compile("\"((?:[^\"]++|\"\")*+)\"|[^;]++");
    private static final Set<String> LIVE = Set.of("", "held", "confirmed");
    private static final Set<String> OVER = Set.of("released", "expired", "cancelled", "canceled");

    private final Records records;
    private final Pool pool;
    private final ListColumn teams;
    private final DateColumn starts;
    private final DateColumn ends;
    private final NumberColumn loads;
    private final Schedule today = Schedule.none();
    private final Set<String> strangers = new LinkedHashSet<>();
    private Calendar calendar = Calendar.EMPTY;
    private int count;
    private int over;

    BookingRows(Records records, Pool pool) {
        this.records = records;
        this.pool = pool;
        teams = new ListColumn(records, "team", false, id -> pool.indexOf(id) >= 0);
        starts = new DateColumn(records, "from");
        ends = new DateColumn(records, "to");
        loads = new NumberColumn(records, "load", new Currencies());
    }

    int read(Consumer<Calendar> sink) throws IOException {
        records.survey(row -> {
            teams.survey(row);
            starts.survey(row);
            ends.survey(row);
            loads.survey(row);
        });
        teams.decide(false);
        records.each(this::readRow);
        if (over > 0) {
            records.note("passed over " + over + " released or expired");
        }
        if (!strangers.isEmpty()) {
            // Bookings outlive a roster, so this is no fault unless the file names nobody else.
            String example = quote(strangers.iterator().next());
            if (calendar.isEmpty() && records.isSound()) {
                throw new BadInputException(
                        "unknown-expert", "no booked expert, such as " + example + ", is in the pool");
            }
            records.note("passed over " + strangers.size() + " not in the pool, such as " + example);
        }
        sink.accept(calendar);
        return count;
    }

    private void readRow(Row row) {
        if (!Boolean.TRUE.equals(records.take(row, "status", BookingRows::isLive))
                && !records.cell(row, "status").isNull()) {
            over++;
            return;
        }
        List<String> team = members(row).stream().map(this::inPool).distinct().toList();
        LocalDate from = starts.day(row);
        LocalDate to = ends.day(row);
        int load = requireNonNullElse(loads.count(row), 1);
        if (from != null && to != null) {
            records.attempt(row, "to", () -> {
                var unused = new DateRange(from, to);
            });
        }
        if (records.isRowSound()) {
            team.stream().filter(id -> pool.indexOf(id) < 0).forEach(strangers::add);
            List<String> known =
                    team.stream().filter(id -> pool.indexOf(id) >= 0).toList();
            calendar = calendar.plus(known, today.demand(from, to, load, 0).days(), load);
            count++;
        }
    }

    /** An export quotes an id that holds a semicolon, inside the cell. */
    private List<String> members(Row row) {
        String text = records.cell(row, "team").text();
        if (!text.startsWith("\"") && !text.contains(";\"")) {
            return teams.items(row);
        }
        return EXPORTED_ID
                .matcher(text)
                .results()
                .map(id ->
                        id.group(1) == null ? id.group().strip() : id.group(1).replace("\"\"", "\""))
                .toList();
    }

    /** An export puts an apostrophe before an id that a spreadsheet would run as a formula. */
    private String inPool(String id) {
        return Stream.of(id, Cell.withoutPointZero(id), id.replaceAll("(^|;)'", "$1"))
                .filter(spelling -> pool.indexOf(spelling) >= 0)
                .findFirst()
                .orElse(id);
    }

    private static boolean isLive(Cell cell) {
        String status = Skills.key(cell.text());
        if (!LIVE.contains(status) && !OVER.contains(status)) {
            throw Records.invalid(
                    cell, "must be held, confirmed, released or expired; --column bookings.status= ignores the column");
        }
        return LIVE.contains(status);
    }
}
