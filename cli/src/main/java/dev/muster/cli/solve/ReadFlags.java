package dev.muster.cli.solve;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import dev.muster.formats.importer.ReadOption;
import dev.muster.formats.importer.ReadOptions;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** {@code --column}, and the flag of each {@link ReadOption}. */
final class ReadFlags {
    private static final Pattern FOR_ONE_FILE =
            Pattern.compile("(experts|tasks|edges|collaborations|bookings)[.=](.+)", Pattern.DOTALL);

    private final OptionSpec columns = repeatable(
            "--column",
            "FIELD=HEADER",
            "Take a field from the named column, as in cost='Day rate' or tasks.id=Ref. Repeatable.");
    private final Map<ReadOption, OptionSpec> flags = new EnumMap<>(ReadOption.class);

    @Spec
    void declare(CommandSpec mixin) {
        if (flags.isEmpty()) {
            mixin.addOption(columns);
            for (ReadOption option : ReadOption.values()) {
                OptionSpec flag = repeatable(option.flag(), option.label(), option.description());
                flags.put(option, flag);
                mixin.addOption(flag);
            }
        }
    }

    /** Whether a flag says something that only a pool which is being read can take. */
    boolean describesPool() {
        return flags.entrySet().stream()
                .anyMatch(flag -> flag.getKey().compareTo(ReadOption.ATTRIBUTES) >= 0
                        && !values(flag.getValue()).isEmpty());
    }

    ReadOptions options() {
        Map<String, String> options = new HashMap<>();
        flags.forEach((option, flag) -> values(flag).forEach(value -> {
            var scoped = FOR_ONE_FILE.matcher(value);
            boolean isScoped = option.isScopable() && scoped.matches();
            put(
                    options,
                    (isScoped ? scoped.group(1) + "." : "") + option.parameter(),
                    isScoped ? scoped.group(2) : value);
        }));
        for (String column : values(columns)) {
            int equals = column.indexOf('=');
            if (equals < 1) {
                throw new BadInputException("invalid-value", "--column must be FIELD=HEADER, but is " + quote(column));
            }
            int field = column.lastIndexOf('.', equals) + 1;
            put(
                    options,
                    column.substring(0, field) + "column." + column.substring(field, equals),
                    column.substring(equals + 1));
        }
        return ReadOptions.of(options);
    }

    private static void put(Map<String, String> options, String name, String value) {
        options.merge(name, value, (earlier, later) -> ReadOptions.isRepeatable(name) ? earlier + "\n" + later : later);
    }

    private static List<String> values(OptionSpec flag) {
        List<String> values = flag.getValue();
        return values == null ? List.of() : values;
    }

    private static OptionSpec repeatable(String name, String label, String description) {
        return OptionSpec.builder(name)
                .paramLabel(label)
                .description(description)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .showDefaultValue(Visibility.NEVER)
                .build();
    }
}
