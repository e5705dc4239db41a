package dev.muster.formats.types;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.muster.core.Filter;
import dev.muster.formats.Limits;
import dev.muster.formats.profiles.FilterJson;
import dev.muster.formats.profiles.FilterText;
import java.io.IOException;
import java.util.Map;

/** Filters by attribute. */
public final class WhereType extends ShortForm<Map<String, Filter>> {
    public static final WhereType FILTERS = new WhereType();

    private WhereType() {}

    @Override
    public Map<String, Filter> read(JsonParser parser, Limits limits) throws IOException {
        return FilterJson.read(parser, limits);
    }

    @Override
    public void write(JsonGenerator generator, Map<String, Filter> value) throws IOException {
        FilterJson.write(generator, value);
    }

    @Override
    public boolean isEmpty(Map<String, Filter> value) {
        return value.isEmpty();
    }

    @Override
    protected Map<String, Filter> parse(String text, Limits limits) {
        return FilterText.parse(text);
    }

    @Override
    protected Map<String, Filter> combine(Map<String, Filter> earlier, Map<String, Filter> later) {
        return FilterText.both(earlier, later);
    }
}
