package dev.muster.messaging.bookings;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.muster.formats.documents.JobJson;
import dev.muster.formats.json.Values;
import dev.muster.messaging.protocol.Messages;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A booking as the API and the events show it. */
public final class BookingJson {
    private BookingJson() {}

    /** Writes into an open object. */
    public static void writeFields(JsonGenerator generator, Booking booking) throws IOException {
        Terms terms = booking.terms();
        generator.writeStringField("id", booking.id());
        generator.writeStringField("status", booking.state().toString());
        generator.writeFieldName("task");
        generator.writeRawValue(terms.taskJson());
        Values.writeTexts(generator, "team", booking.lineup().members());
        JobJson.writeSeats(generator, booking.lineup().seats());
        generator.writeStringField(
                "from", LocalDate.ofEpochDay(terms.firstDay()).toString());
        if (!terms.days().isOpen()) {
            generator.writeStringField(
                    "to", LocalDate.ofEpochDay(terms.lastDay()).toString());
        }
        generator.writeNumberField("load", terms.load());
        Values.writeText(generator, "job", terms.job());
        if (!booking.replaced().isEmpty()) {
            Values.writeTexts(
                    generator,
                    "replaced",
                    booking.replaced().stream().map(Booking.Replacement::expert).toList());
        }
        if (!booking.lineup().joined().isEmpty()) {
            generator.writeObjectFieldStart("joined");
            for (Map.Entry<String, Integer> member :
                    new TreeMap<>(booking.lineup().joined()).entrySet()) {
                generator.writeStringField(
                        member.getKey(), LocalDate.ofEpochDay(member.getValue()).toString());
            }
            generator.writeEndObject();
        }
        generator.writeStringField(
                "createdAt", Instant.ofEpochMilli(booking.createdAt()).toString());
        generator.writeStringField(
                "changedAt", Instant.ofEpochMilli(booking.changedAt()).toString());
        if (booking.expiresAt() > 0) {
            generator.writeStringField(
                    "expiresAt", Instant.ofEpochMilli(booking.expiresAt()).toString());
        }
        generator.writeNumberField("calendarVersion", booking.version());
    }

    /** A record of the booking-events topic. */
    public static byte[] event(String pool, List<Booking> bookings) {
        return Messages.message("bookings", generator -> {
            generator.writeStringField("pool", pool);
            generator.writeArrayFieldStart("bookings");
            for (Booking booking : bookings) {
                generator.writeStartObject();
                writeFields(generator, booking);
                generator.writeEndObject();
            }
            generator.writeEndArray();
        });
    }
}
