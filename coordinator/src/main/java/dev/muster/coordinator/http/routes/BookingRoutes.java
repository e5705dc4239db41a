package dev.muster.coordinator.http.routes;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.coordinator.bookings.BookingConflict;
import dev.muster.coordinator.bookings.BookingRequest;
import dev.muster.coordinator.bookings.BookingService;
import dev.muster.coordinator.http.exchange.Exchange;
import dev.muster.coordinator.http.exchange.Query;
import dev.muster.coordinator.jobs.Submission;
import dev.muster.coordinator.jobs.lifecycle.Run;
import dev.muster.core.BadInputException;
import dev.muster.core.Options;
import dev.muster.core.SolverName;
import dev.muster.core.calendar.Days;
import dev.muster.formats.Limits;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.json.Binding;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import dev.muster.messaging.bookings.Booking;
import dev.muster.messaging.bookings.BookingJson;
import dev.muster.messaging.bookings.Bookings;
import dev.muster.messaging.bookings.CalendarVersion;
import dev.muster.messaging.pools.StoredPool;
import dev.muster.messaging.protocol.JobEvent;
import io.vertx.core.Future;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The routes under {@code /v1/pools/{pool}/bookings}. Each reads the log to its end first. */
final class BookingRoutes {
    private static final List<String> REPLACEMENT = List.of("expert");

    private BookingRoutes() {}

    static Future<Void> book(Exchange exchange) {
        String name = exchange.pool();
        exchange.query().refuseRest();
        String key = Runs.idempotencyKey(exchange);
        Limits limits = exchange.limits();
        return exchange.withSmallBody((upload, executor) ->
                        completedFuture(upload.body().json(limits, parser -> BookingRequest.read(parser, limits))))
                .compose(request -> current(exchange, name)
                        .compose(pool -> exchange.when(
                                        service(exchange).book(pool, request, key, exchange.slowThreads()))
                                .compose(booked -> {
                                    if (request.allocation() != null) {
                                        return exchange.slowly(
                                                        () -> page(exchange, pool, new Page<>(booked.size(), booked)))
                                                .compose(json -> exchange.send(201, json));
                                    }
                                    exchange.response()
                                            .putHeader(
                                                    "Location",
                                                    "/v1/pools/" + URLEncoder.encode(name, UTF_8) + "/bookings/"
                                                            + booked.get(0).id());
                                    return send(exchange, 201, pool, booked.get(0));
                                })));
    }

    static Future<Void> list(Exchange exchange) {
        String name = exchange.pool();
        Query query = exchange.query();
        Set<String> experts = Set.copyOf(query.all("expert"));
        List<Booking.State> states =
                query.all("status").stream().map(BookingRoutes::state).toList();
        LocalDate from = query.date("from");
        LocalDate to = query.date("to");
        if (from != null && to != null && to.isBefore(from)) {
            throw new BadInputException("invalid-value", "to, " + to + ", is before from, " + from);
        }
        Days days = new Days(
                from == null ? Integer.MIN_VALUE : Days.number(from), to == null ? Days.OPEN : Days.number(to));
        int offset = query.offset();
        int limit = query.limit();
        query.refuseRest();
        return current(exchange, name)
                .compose(pool -> exchange.slowly(() -> page(
                        exchange,
                        pool,
                        Page.of(
                                bookings(exchange).list(name).stream()
                                        .filter(booking -> states.isEmpty() || states.contains(booking.state()))
                                        .filter(booking -> experts.isEmpty()
                                                || booking.lineup().members().stream()
                                                        .anyMatch(experts::contains))
                                        .filter(booking ->
                                                booking.terms().days().overlaps(days))
                                        .toList(),
                                offset,
                                limit))))
                .compose(json -> exchange.send(200, json));
    }

    static Future<Void> read(Exchange exchange) {
        return withBooking(
                exchange, (pool, id) -> completedFuture(service(exchange).find(pool, id)));
    }

    static Future<Void> confirm(Exchange exchange) {
        return withBooking(exchange, service(exchange)::confirm);
    }

    static Future<Void> release(Exchange exchange) {
        return withBooking(exchange, service(exchange)::release);
    }

    static Future<Void> replace(Exchange exchange) {
        String name = exchange.pool();
        long waitMs = exchange.query().waitMs();
        exchange.query().refuseRest();
        String key = Runs.idempotencyKey(exchange);
        Limits limits = exchange.limits();
        Future<Run> accepted = exchange.withSmallBody((upload, executor) -> {
            String expert = upload.body().json(limits, parser -> readExpert(parser, limits));
            return service(exchange)
                    .current(name)
                    .thenComposeAsync(
                            pool -> {
                                Booking booking = service(exchange).find(name, exchange.pathParameter("id"));
                                // The owner solves every gap with the exact search, whichever solver chose the team.
                                Options options = booking.terms().options().toBuilder()
                                        .solver(SolverName.AUTO)
                                        .build();
                                Submission submission = new Submission(
                                        JobEvent.Kind.JOB,
                                        RequestSettings.of(name, options),
                                        sink -> sink.accept(booking.terms().task()),
                                        key,
                                        new Submission.Replacement(booking, expert));
                                return exchange.backend().intake().submit(submission, executor);
                            },
                            executor);
        });
        return JobRoutes.answer(exchange, accepted, waitMs);
    }

    private static Booking.State state(String status) {
        return Stream.of(Booking.State.values())
                .filter(state -> state.toString().equals(status))
                .findAny()
                .orElseThrow(() -> new BadInputException(
                        "invalid-value",
                        "status must be held, confirmed, released or expired, but is " + quote(status)));
    }

    private static String readExpert(JsonParser parser, Limits limits) throws IOException {
        Values.object(parser);
        String expert = null;
        for (String field; (field = Values.nextField(parser, REPLACEMENT)) != null; ) {
            if (!field.equals("expert")) {
                throw Values.unknown(parser, REPLACEMENT);
            }
            expert = Values.id(parser, limits);
        }
        return Values.required(parser, "expert", expert);
    }

    private static Future<Void> withBooking(
            Exchange exchange, BiFunction<String, String, CompletableFuture<Booking>> action) {
        String name = exchange.pool();
        String id = exchange.pathParameter("id");
        exchange.query().refuseRest();
        return current(exchange, name)
                .compose(pool -> exchange.quickly(() -> action.apply(name, id))
                        .compose(exchange::when)
                        .compose(booking -> send(exchange, 200, pool, booking)));
    }

    private static Future<Void> send(Exchange exchange, int status, StoredPool pool, Booking booking) {
        return exchange.quickly(() -> Json.bytes(generator ->
                        write(generator, booking, pool, bookings(exchange).calendar(pool.name()))))
                .compose(json -> exchange.send(status, json));
    }

    private static byte[] page(Exchange exchange, StoredPool pool, Page<Booking> page) {
        CalendarVersion calendar = bookings(exchange).calendar(pool.name());
        return Json.bytes(generator -> {
            generator.writeStartObject();
            Documents.writePageFields(
                    generator, "bookings", page, (out, booking) -> write(out, booking, pool, calendar));
            generator.writeNumberField("calendarVersion", calendar.version());
            generator.writeEndObject();
        });
    }

    private static void write(JsonGenerator generator, Booking booking, StoredPool pool, CalendarVersion calendar)
            throws IOException {
        generator.writeStartObject();
        BookingJson.writeFields(generator, booking);
        Documents.writeList(
                generator,
                "conflicts",
                BookingConflict.of(booking, pool.pool(), calendar.calendar(), BookingConflict.today()),
                Binding::write);
        generator.writeEndObject();
    }

    private static Future<StoredPool> current(Exchange exchange, String name) {
        return exchange.when(service(exchange).current(name));
    }

    private static BookingService service(Exchange exchange) {
        return exchange.backend().bookings();
    }

    private static Bookings bookings(Exchange exchange) {
        return exchange.backend().cluster().bookings();
    }
}
