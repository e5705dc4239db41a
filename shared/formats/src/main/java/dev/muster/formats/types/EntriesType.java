package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Values;
import dev.muster.formats.profiles.EntryForm;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A list of roles, rules or preferences. */
public final class EntriesType<E> extends ShortForm<List<E>> {
    private final EntryForm<E> form;

    public EntriesType(EntryForm<E> form) {
        this.form = form;
    }

    @Override
    public List<E> read(JsonParser parser, Limits limits) throws IOException {
        return Values.list(parser, "skills", limits.skills(), at -> form.read(at, limits));
    }

    @Override
    public void write(JsonGenerator generator, List<E> value) throws IOException {
        generator.writeStartArray();
        for (E entry : value) {
            form.write(generator, entry);
        }
        generator.writeEndArray();
    }

    @Override
    public boolean isEmpty(List<E> value) {
        return value.isEmpty();
    }

    @Override
    protected List<E> parse(String text, Limits limits) {
        return form.parseAll(text);
    }

    @Override
    protected List<E> combine(List<E> earlier, List<E> later) {
        // Each row of a task may repeat the same cell.
        return earlier.equals(later)
                ? earlier
                : Stream.concat(earlier.stream(), later.stream()).toList();
    }
}
