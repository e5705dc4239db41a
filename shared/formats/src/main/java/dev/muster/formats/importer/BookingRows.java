package dev.muster.formats.importer;

import static dev.muster.core.BadInputException.quote;
import static dev.muster.formats.table.Schema.Use.GUARDED;
import static dev.muster.formats.table.Schema.Use.OPTIONAL;
import static dev.muster.formats.table.Schema.Use.REQUIRED;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.muster.core.BadInputException;
import dev.muster.core.DateRange;
import dev.muster.core.Pool;
import dev.muster.core.calendar.Calendar;
import dev.muster.core.calendar.Days;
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
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
                    Column.of("status", OPTIONAL, "status"),
                    Column.of("joined", OPTIONAL, "joined")));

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
        List<String> team =
                requireNonNullElseGet(quotedItems(records.cell(row, "team")), () -> teams.items(row)).stream()
                        .map(this::inPool)
                        .distinct()
                        .toList();
        LocalDate from = starts.day(row);
        LocalDate to = ends.day(row);
        int load = requireNonNullElse(loads.count(row), 1);
        if (from != null && to != null) {
            records.attempt(row, "to", () -> {
                var unused = new DateRange(from, to);
            });
        }
        Map<String, LocalDate> joined = requireNonNullElse(records.take(row, "joined", this::latecomers), Map.of());
        if (records.isRowSound()) {
            Days days = today.demand(from, to, load, 0).days();
            for (String id : team) {
                LocalDate late = joined.get(id);
                int first =
                        late == null ? days.first() : Math.max(days.first(), Math.min(days.last(), Days.number(late)));
                if (pool.indexOf(id) < 0) {
                    strangers.add(id);
                } else {
                    calendar = calendar.plus(List.of(id), new Days(first, days.last()), load);
                }
            }
            count++;
        }
    }

    /** The first day of each member who replaced another after the booking had begun. */
    private Map<String, LocalDate> latecomers(Cell cell) {
        Map<String, LocalDate> joined = new HashMap<>();
        if (cell.isNull()) {
            return joined;
        }
        for (String item : cell instanceof Cell.Pairs pairs ? pairs.items() : items(cell.text())) {
            int colon = item.lastIndexOf(':');
            if (colon < 1) {
                throw Records.invalid(
                        cell, "must be EXPERT:DATE for each latecomer; --column bookings.joined= ignores the column");
            }
            joined.put(inPool(item.substring(0, colon)), DateColumn.alone("joined", item.substring(colon + 1)));
        }
        return joined;
    }

    /** An export quotes an id that holds a semicolon, inside the cell. Null if the cell has no such id. */
    private static @Nullable List<String> quotedItems(Cell cell) {
        return cell.text().startsWith("\"") || cell.text().contains(";\"") ? items(cell.text()) : null;
    }

    private static List<String> items(String text) {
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
