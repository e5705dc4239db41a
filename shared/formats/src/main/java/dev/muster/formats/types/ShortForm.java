package dev.muster.formats.types;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.ColumnReader;
import dev.muster.formats.columns.Records;
import dev.muster.formats.json.Json;
import org.jspecify.annotations.Nullable;

/**
 * A value that a person types the same way in a cell and after a flag. Both also take its JSON, where that is a list or
 * an object, for whatever the short form cannot say.
 */
public abstract class ShortForm<V> implements ValueType<V> {
    private static final int LONGEST = 32_767;

    /** Reads the short form. A refusal says what is wrong with the text; its cell or flag is put in front. */
    protected abstract V parse(String text, Limits limits);

    /** What a repeated flag, or two rows of one id, say together. Null if they cannot both hold. */
    protected @Nullable V combine(V earlier, V later) {
        return earlier.equals(later) ? earlier : null;
    }

    @Override
    public final boolean isNested() {
        return true;
    }

    @Override
    public ColumnReader<V> column(String field, FileContext file) {
        Records records = file.records();
        return (entry, earlier) -> {
            if (records.cell(entry.row(), field).isNull()) {
                return earlier;
            }
            V both = records.take(entry.row(), field, cell -> {
                V now = typed(cell.text(), records.limits());
                V all = earlier == null ? now : combine(earlier, now);
                return all != null ? all : records.agreed(entry, field, earlier, now);
            });
            return both != null ? both : earlier;
        };
    }

    @Override
    public final FlagSyntax<V> flagSyntax() {
        return FlagSyntax.texts(false, (flag, texts) -> {
            V all = argument(flag, texts.get(0));
            for (String text : texts.subList(1, texts.size())) {
                all = combine(all, argument(flag, text));
                if (all == null) {
                    throw new BadInputException("invalid-value", flag + " is given twice, with different values");
                }
            }
            return all;
        });
    }

    private V argument(String flag, String text) {
        try {
            return typed(text, Limits.DEFAULTS);
        } catch (BadInputException refusal) {
            throw new BadInputException(refusal.code(), flag + ": " + refusal.getMessage());
        }
    }

    private V typed(String text, Limits limits) {
        if (text.length() > LONGEST && !text.startsWith("[") && !text.startsWith("{")) {
            throw new BadInputException(
                    "limit-exceeded", "the text is past the limit of " + LONGEST + " characters; write it as JSON");
        }
        return text.startsWith("[") || text.startsWith("{")
                ? Json.read(text.getBytes(UTF_8), limits, parser -> read(parser, limits))
                : parse(text, limits);
    }
}
