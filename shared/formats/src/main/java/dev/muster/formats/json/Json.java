package dev.muster.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Opens JSON documents for readers and writers.
 *
 * <p>Every reader takes a parser that stands on the first token of its value, and leaves it on the last. So the pieces
 * can be embedded in any message, and their errors give the whole path.
 */
public final class Json {
    /** Room for the longest text in a message, such as a reason or a block of base64. */
    private static final int LONGEST_STRING = 4 << 20;

    private static final JsonFactory TRUSTED = new JsonFactoryBuilder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .rootValueSeparator((String) null)
            .build();

    private static final Map<Limits, JsonFactory> STRICT = new ConcurrentHashMap<>();

    private Json() {}

    /** Reads the value that a parser stands on. */
    @FunctionalInterface
    public interface Decoder<T> {
        T read(JsonParser parser) throws IOException;
    }

    /** Writes one value. */
    @FunctionalInterface
    public interface Encoder {
        void write(JsonGenerator generator) throws IOException;
    }

    /** Reads a whole document from outside. Invalid JSON, a repeated field and input past a limit are refused. */
    public static <T> T read(byte[] document, Limits limits, Decoder<T> decoder) {
        if (document.length > limits.bodyBytes()) {
            throw Limits.exceeded("the size of the JSON", "bodyBytes", limits.bodyBytes());
        }
        return decode(() -> strict(limits).createParser(document), limits, decoder);
    }

    /** The same from a stream, which it closes. */
    public static <T> T read(InputStream document, Limits limits, Decoder<T> decoder) {
        return decode(() -> strict(limits).createParser(document), limits, decoder);
    }

    /** Reads a document that Muster wrote, and so saves the search for repeated fields. */
    public static <T> T readOwn(byte[] document, Decoder<T> decoder) {
        return decode(() -> TRUSTED.createParser(document), Limits.DEFAULTS, decoder);
    }

    /** The document in UTF-8. */
    public static byte[] bytes(Encoder encoder) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
        try (JsonGenerator generator = generator(bytes)) {
            encoder.write(generator);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return bytes.toByteArray();
    }

    public static String text(Encoder encoder) {
        return new String(bytes(encoder), UTF_8);
    }

    /** A generator that puts nothing between documents, and whose closing flushes the stream but leaves it open. */
    public static JsonGenerator generator(OutputStream out) throws IOException {
        return TRUSTED.createGenerator(out);
    }

    public static JsonGenerator generator(Writer out) throws IOException {
        return TRUSTED.createGenerator(out);
    }

    /** The factory of parsers that refuse repeated fields and hold to the limits. */
    public static JsonFactory strict(Limits limits) {
        return STRICT.computeIfAbsent(
                limits,
                unused -> JsonFactory.builder()
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxNestingDepth(limits.nesting())
                                .maxDocumentLength(limits.bodyBytes())
                                .maxStringLength(Math.max(LONGEST_STRING, limits.textLength()))
                                .build())
                        .build());
    }

    /** What to tell the user about a parser's complaint. */
    public static BadInputException refusal(JsonProcessingException fault, JsonParser parser, Limits limits) {
        String message = String.valueOf(fault.getOriginalMessage());
        if (fault instanceof StreamConstraintsException) {
            if (message.contains("nesting depth")) {
                return Limits.exceeded("the nesting of the JSON", "nesting", limits.nesting());
            }
            return message.startsWith("Document length")
                    ? Limits.exceeded("the size of the JSON", "bodyBytes", limits.bodyBytes())
                    : Limits.exceeded("the length of " + Values.path(parser), "textLength", limits.textLength());
        }
        if (message.startsWith("Duplicate field")) {
            return new BadInputException("duplicate-field", "field " + Values.path(parser) + " is given twice");
        }
        JsonLocation at = requireNonNullElse(fault.getLocation(), parser.currentLocation());
        String cause = message.replaceFirst("(?s) \\((start marker|for \\w+ starting) at .*|: enable `.*", "")
                .replaceAll("\\p{Cc}", " ");
        return invalid(cause + " (line " + at.getLineNr() + ", column " + at.getColumnNr() + ")");
    }

    private interface Opener {
        JsonParser open() throws IOException;
    }

    private static <T> T decode(Opener opener, Limits limits, Decoder<T> decoder) {
        try (JsonParser parser = opener.open()) {
            try {
                return whole(parser, decoder);
            } catch (JsonProcessingException fault) {
                throw refusal(fault, parser, limits);
            }
        } catch (CharConversionException fault) {
            throw invalid("its bytes are not Unicode text");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static <T> T whole(JsonParser parser, Decoder<T> decoder) throws IOException {
        if (parser.nextToken() == null) {
            throw invalid("it is empty");
        }
        T value;
        try {
            value = decoder.read(parser);
        } catch (BadInputException refusal) {
            // Broken syntax further on is the better explanation: a lost brace looks like an unknown field.
            while (!Limits.isExceeded(refusal) && parser.nextToken() != null) {
                parser.skipChildren();
            }
            throw refusal;
        }
        if (parser.nextToken() != null) {
            throw invalid("more follows the end of the document (line "
                    + parser.currentLocation().getLineNr() + ")");
        }
        return value;
    }

    private static BadInputException invalid(String cause) {
        return new BadInputException("invalid-json", "the input is not valid JSON: " + cause);
    }
}
