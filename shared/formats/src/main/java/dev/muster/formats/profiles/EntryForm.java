package dev.muster.formats.profiles;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import java.io.IOException;
import java.util.List;

/** One entry of a task's {@code roles}, {@code rules} or {@code prefer}, as JSON and as people type it. */
public interface EntryForm<E> {
    E read(JsonParser parser, Limits limits) throws IOException;

    void write(JsonGenerator generator, E entry) throws IOException;

    E parse(String text);

    /** Entries with semicolons or line breaks between them. */
    default List<E> parseAll(String text) {
        return Phrases.entries(text).stream().map(this::parse).toList();
    }
}
