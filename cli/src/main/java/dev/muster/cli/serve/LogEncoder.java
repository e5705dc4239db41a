package dev.muster.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.encoder.EncoderBase;
import dev.muster.formats.json.Json;
import dev.muster.formats.json.Values;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One log event as plain text or a line of JSON. A user's text can never start a line or steer a terminal. */
final class LogEncoder extends EncoderBase<ILoggingEvent> {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private final Logs.Format format;

    LogEncoder(Logs.Format format) {
        this.format = format;
    }

    @Override
    public byte[] encode(ILoggingEvent event) {
        String time = event.getInstant().truncatedTo(ChronoUnit.MILLIS).toString();
        String job = event.getMDCPropertyMap().get("job");
        String trace =
                event.getThrowableProxy() == null ? null : ThrowableProxyUtil.asString(event.getThrowableProxy());
        String line = format == Logs.Format.JSON ? json(event, time, job, trace) : plain(event, time, job, trace);
        return (line + "\n").getBytes(UTF_8);
    }

    @Override
    public byte[] headerBytes() {
        return new byte[0];
    }

    @Override
    public byte[] footerBytes() {
        return new byte[0];
    }

    private static String json(ILoggingEvent event, String time, @Nullable String job, @Nullable String trace) {
        return Json.text(generator -> {
            generator.writeStartObject();
            generator.writeStringField("time", time);
            generator.writeStringField("level", event.getLevel().toString());
            generator.writeStringField("logger", event.getLoggerName());
            generator.writeStringField("thread", event.getThreadName());
            Values.writeText(generator, "job", job);
            generator.writeStringField("message", event.getFormattedMessage());
            Values.writeText(generator, "exception", trace);
            generator.writeEndObject();
        });
    }

    private static String plain(ILoggingEvent event, String time, @Nullable String job, @Nullable String trace) {
        String text = (job == null ? "" : "[job " + job + "] ") + event.getFormattedMessage();
        String line = String.format("%-24s %-5s %s", time, event.getLevel(), escaped(text));
        return trace == null
                ? line
                : line
                        + trace.lines()
                                .map(row -> "\n    " + escaped(row.strip()))
                                .collect(Collectors.joining());
    }

    private static String escaped(String text) {
        return CONTROL.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        String.format("\\u%04x", found.group().codePointAt(0))));
    }
}
