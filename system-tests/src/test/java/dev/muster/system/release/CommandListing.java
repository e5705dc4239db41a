package dev.muster.system.release;

import dev.muster.cli.Muster;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lists the commands, with their flags, defaults and variables. */
final class CommandListing {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:(\\w+)(?::-(.*))?}");
    private static final String CORES = String.valueOf(Runtime.getRuntime().availableProcessors());

    private final SortedSet<String> lines = new TreeSet<>();

    private CommandListing() {}

    static SortedSet<String> lines() {
        CommandListing listing = new CommandListing();
        listing.list("muster", Muster.commandLine());
        return listing.lines;
    }

    private void list(String name, CommandLine command) {
        lines.add(name + ": command");
        for (ArgSpec argument : command.getCommandSpec().args()) {
            if (argument instanceof OptionSpec option) {
                for (String flag : option.names()) {
                    list(name, flag, option);
                }
            } else {
                list(
                        name,
                        "argument "
                                + command.getCommandSpec()
                                        .positionalParameters()
                                        .indexOf(argument),
                        argument);
            }
        }
        command.getSubcommands().forEach((word, below) -> list(name + " " + word, below));
    }

    private void list(String command, String flag, ArgSpec argument) {
        String subject = command + " " + flag + ": ";
        lines.add(subject + "takes " + argument.arity() + " value");
        if (argument.required() && argument.group() == null) {
            lines.add(command + ": " + Listing.REQUIRES + flag);
        }
        if (argument.isMultiValue()) {
            lines.add(subject + "repeats");
        }
        if (!argument.splitRegex().isEmpty()) {
            lines.add(subject + "splits at " + argument.splitRegex());
        }
        if (argument instanceof OptionSpec option && option.negatable()) {
            lines.add(subject + "can be negated");
        }
        if (argument.completionCandidates() != null) {
            argument.completionCandidates()
                    .forEach(choice -> lines.add(subject + "may be " + choice.toLowerCase(Locale.ROOT)));
        }
        listDefault(subject, argument);
    }

    private void listDefault(String subject, ArgSpec argument) {
        String value = argument.defaultValueString(false);
        Matcher variable = VARIABLE.matcher(value);
        if (variable.matches()) {
            lines.add(subject + "variable " + variable.group(1));
            value = variable.group(2);
        } else if (argument.defaultValue() == null && isUnset(argument.initialValue())) {
            value = null;
        }
        if (subject.startsWith("muster solve --threads:") && CORES.equals(value)) {
            value = "the number of cores";
        }
        if (value != null && !value.isEmpty()) {
            lines.add(subject + "default " + value);
        }
    }

    private static boolean isUnset(Object value) {
        return value == null
                || Boolean.FALSE.equals(value)
                || (value instanceof Iterable<?> many && !many.iterator().hasNext())
                || (value instanceof Map<?, ?> pairs && pairs.isEmpty());
    }
}
