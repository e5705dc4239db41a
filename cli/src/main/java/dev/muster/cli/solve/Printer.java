package dev.muster.cli.solve;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.core.Result;
import dev.muster.core.Status;
import dev.muster.core.Task;
import dev.muster.formats.Job;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Json;
import dev.muster.formats.output.JobCsv;
import dev.muster.formats.output.JobTable;
import dev.muster.formats.output.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.Timer;
import java.util.TimerTask;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Prints jobs to standard output as they come, and keeps a progress bar under them if standard error is a terminal. */
final class Printer implements AutoCloseable {
    private static final int TICK_MS = 200;
    private static final int BUFFER = 1 << 16;
    private static final String CLEAR_LINE = "\r\u001B[K";

    /** A value of {@code --format}. */
    enum Format {
        TABLE,
        JSONL,
        CSV,
        SPREADSHEET;

        boolean isCsv() {
            return this == CSV || this == SPREADSHEET;
        }

        static Format named(String name) {
            return Arrays.stream(values())
                    .filter(format -> format.name().equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            "invalid-value",
                            "--format must be table, jsonl, csv or spreadsheet, but is " + quote(name)));
        }
    }

    private final Format format;
    private final JobTable table;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Interruption interruption;
    private final int total;
    private final boolean hasSeats;
    private final StringBuilder pending = new StringBuilder();
    private final Map<Status, Integer> counts = new EnumMap<>(Status.class);
    private final Timer ticker = new Timer("printer", true);
    private final @Nullable ProgressBar bar;
    private volatile String barLine = "";
    private @Nullable String statusLine;
    private int printed;
    private int proven;
    private boolean noted;
    private boolean showsBookings;
    private boolean barShown;
    private boolean broken;
    private boolean closed;

    Printer(Format format, List<Task> tasks, CommandLine command, Interruption interruption) {
        this.format = format;
        this.interruption = interruption;
        table = new JobTable(tasks);
        out = command.getOut();
        err = command.getErr();
        total = tasks.size();
        hasSeats = tasks.stream()
                .anyMatch(task -> !task.roles().isEmpty() || !task.prefer().isEmpty() || task.optional());
        bar = !isTerminal()
                ? null
                : new ProgressBarBuilder()
                        .setInitialMax(total)
                        .setUpdateIntervalMillis(TICK_MS)
                        .setStyle(ProgressBarStyle.ASCII)
                        .setConsumer(new DelegatingProgressBarConsumer(line -> barLine = line, 78))
                        .build();
        ticker.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        tick();
                    }
                },
                TICK_MS,
                TICK_MS);
    }

    /** Call before the first job, if the teams are being held. */
    synchronized void showBookings() {
        showsBookings = true;
    }

    synchronized void print(Job job) {
        Result result = job.result();
        if (printed++ == 0) {
            pending.append(format == Format.TABLE ? table.header() : format.isCsv() ? csvHeader() : "");
        }
        pending.append(
                switch (format) {
                    case TABLE ->
                        table.rows(result)
                                + (job.booking() == null
                                        ? ""
                                        : "  held as booking " + Terminal.safe(job.booking()) + "\n");
                    case JSONL -> Json.text(generator -> JobJson.write(generator, job)) + "\n";
                    case CSV -> csvRow(JobCsv.row(job), job);
                    case SPREADSHEET -> csvRow(JobCsv.spreadsheetRow(job), job);
                });
        counts.merge(result.status(), 1, Integer::sum);
        proven += result.optimal() ? 1 : 0;
        if (pending.length() > BUFFER) {
            flush();
        }
    }

    /** Prints text of the caller's own making. */
    synchronized void print(String text) {
        pending.append(text);
    }

    /** Says how many tasks have ended, which may be more than can be printed in order yet. */
    void ended(int count) {
        if (bar != null) {
            bar.stepTo(count);
        }
    }

    /** Shows a line in place of the bar, for work that has no steps. */
    synchronized void status(String line) {
        statusLine = line;
    }

    /** What became of the tasks, in words. */
    synchronized String summary() {
        StringJoiner parts = new StringJoiner(
                ", ",
                (printed < total ? printed + " of " : "")
                        + total
                        + (total == 1 ? " task" : " tasks")
                        + (printed == 0 ? "" : ": "),
                "");
        counts.forEach((status, count) ->
                parts.add(count + " " + status + (status == Status.DONE ? " (" + proven + " proven optimal)" : "")));
        return parts.toString();
    }

    /** Whether every task got its answer, and the answer reached standard output. */
    synchronized boolean isSuccess() {
        return !broken
                && !interruption.isCancelled()
                && !counts.containsKey(Status.FAILED)
                && !counts.containsKey(Status.CANCELLED);
    }

    @Override
    public synchronized void close() {
        closed = true;
        ticker.cancel();
        flush();
        if (bar != null) {
            bar.close();
        }
        if (broken) {
            err.println("muster: stopped, as standard output cannot be written");
        }
    }

    private String csvHeader() {
        String header = hasSeats ? JobCsv.SEATS_HEADER : JobCsv.HEADER;
        return showsBookings ? JobCsv.withCell(header, "booking") : header;
    }

    /** CSV has no column for notes, so the first goes to standard error. */
    private String csvRow(String row, Job job) {
        String note = job.result().report().note();
        if (note != null && !noted) {
            noted = true;
            err.println(Terminal.safe(job.result().taskId() + ": " + note));
        }
        String whole = hasSeats ? JobCsv.withSeats(row, job) : row;
        return showsBookings ? JobCsv.withCell(whole, JobCsv.text(Objects.toString(job.booking(), ""))) : whole;
    }

    private synchronized void tick() {
        if (!closed) {
            flush();
            if (bar != null) {
                err.print(requireNonNullElse(statusLine, barLine));
                err.flush();
                barShown = true;
            }
        }
    }

    private void flush() {
        if (barShown) {
            err.print(CLEAR_LINE);
            err.flush();
            barShown = false;
        }
        out.append(pending);
        pending.setLength(0);
        // System.out keeps its errors to itself, so a closed pipe or a full disk shows only there.
        if (out.checkError() || System.out.checkError()) {
            broken = true;
            interruption.cancel();
        }
    }

    /** Java 17 can only say whether standard input and output both are; Linux can say it of standard error. */
    private static boolean isTerminal() {
        if ("dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException notLinux) {
            return Optional.ofNullable(System.console()).isPresent();
        }
    }
}
