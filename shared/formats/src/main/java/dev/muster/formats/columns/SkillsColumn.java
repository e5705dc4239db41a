package dev.muster.formats.columns;

import static dev.muster.core.BadInputException.quote;
import static java.util.Objects.requireNonNullElse;

import dev.muster.core.BadInputException;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Cell;
import dev.muster.formats.table.FileOptions;
import dev.muster.formats.table.JsonCells;
import dev.muster.formats.table.Row;
import dev.muster.formats.table.Settleable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns that list skills, with the levels that stand in their cells or beside them. */
public final class SkillsColumn {
    private static final String FIELD = "skills";
    private static final int CELLS_SURVEYED = 20_000;
    private static final Pattern BETWEEN_ITEMS = Pattern.compile("[;|,\\n\\[\\]{}]");

    /** Above it, a number in brackets is more likely a version or a year. */
    private static final int HIGHEST_IN_BRACKETS = 10;

    private final Records records;
    private final ListColumn lists;
    private final Predicate<String> isKnownSkill;
    private final SpacedLists spaces;
    private final boolean ofTasks;
    private final int[] columns;

    /** For each of the columns, the one that holds its level, or -1. */
    private final int[] levelColumns;

    private final Set<String> unread = new LinkedHashSet<>();
    private int surveyed;
    private int items;
    private int withSuffix;
    private boolean suffixes;
    private boolean droppedHeading;

    /** One row's skills, and the levels that are not 1. */
    public record Held(List<String> skills, Map<String, Double> levels) {}

    private record Graded(String skill, double level) {}

    public SkillsColumn(Records records, Predicate<String> isKnownSkill) {
        this.records = records;
        this.isKnownSkill = isKnownSkill;
        lists = new ListColumn(records, FIELD, true, isKnownSkill);
        spaces = new SpacedLists(isKnownSkill);
        ofTasks = records.kind().equals("tasks");
        columns = records.header().columns(FIELD);
        // For a task a level is a constraint, which only an option may take from a column.
        levelColumns = Arrays.stream(columns)
                .map(column -> ofTasks ? -1 : records.header().levelBeside(column))
                .toArray();
    }

    public ListColumn lists() {
        return lists;
    }

    public void survey(Row row) {
        lists.survey(row);
        for (int at = 0; at < columns.length; at++) {
            if (levelColumns[at] >= 0
                    && WrittenLevel.mark(row.cell(levelColumns[at]).text()) == null) {
                levelColumns[at] = -1;
            }
            Cell cell = row.cell(columns[at]);
            if (surveyed < CELLS_SURVEYED
                    && (cell instanceof Cell.Text || cell instanceof Cell.Items)
                    && !cell.isEmpty()) {
                surveyed++;
                survey(cell);
            }
        }
    }

    /** Ends the survey. If {@code single}, each cell is one skill. */
    public void decide(boolean single) {
        boolean unsplit =
                !single && !lists.holdsLists() && lists.commaLists() == 0 && records.option("separator") == null;
        if (unsplit && spaces.areShownByPool()) {
            lists.splitAtSpaces();
        } else if (unsplit && spaces.areLikely()) {
            records.problem(
                    records.header().row(),
                    columns[0],
                    Settleable.by(
                            new BadInputException(
                                    "ambiguous-separator",
                                    "the cells look like lists with spaces between the skills; say "
                                            + FileOptions.advice("separator", "space")
                                            + ", or none if each is one skill"),
                            "separator",
                            "space"));
        } else {
            lists.decide(single);
        }
        String option = records.options().choice("level-suffix", "yes", "no");
        suffixes = option == null ? withSuffix > 0 && withSuffix * 10 >= items : option.equals("yes");
        if (suffixes) {
            records.explain(FIELD, "with levels");
        } else if (option == null && withSuffix > 0) {
            records.note("what looks like a level after a few skills is part of their names; if not, say "
                    + FileOptions.advice("level-suffix", "yes"));
        }
        // One level beside a list is the person's seniority, and says nothing of each skill.
        if (columns.length == 1 && !single && (lists.holdsLists() || lists.commaLists() > 0)) {
            levelColumns[0] = -1;
        }
        Arrays.stream(levelColumns)
                .filter(column -> column >= 0)
                .forEach(column -> records.header().takeLate("levels", column));
    }

    public Held read(Row row) {
        List<String> skills = new ArrayList<>();
        Map<String, Double> levels = new LinkedHashMap<>();
        for (int at = 0; at < columns.length; at++) {
            Cell cell = structured(row.cell(columns[at]));
            Cell beside = row.cell(levelColumns[at]);
            if (cell instanceof Cell.Entries || cell instanceof Cell.Pairs) {
                records.take(row, columns[at], unused -> addEntries(cell, skills, levels));
            } else if (!suffixes && beside.isNull()) {
                lists.addItems(row, columns[at], skills);
            } else {
                List<String> written = new ArrayList<>();
                lists.addItems(row, columns[at], written);
                double otherwise = beside.isNull() ? 1 : requireNonNullElse(WrittenLevel.level(beside.text()), 1.0);
                for (String item : written) {
                    Graded graded = suffixes && !isKnownSkill.test(item) ? graded(item) : null;
                    add(
                            graded == null ? item : graded.skill(),
                            graded == null ? otherwise : graded.level(),
                            skills,
                            levels);
                }
            }
        }
        if (skills.size() > records.limits().skills()) {
            throw Limits.exceeded(
                    "the length of the list", FIELD, records.limits().skills());
        }
        return new Held(skills, levels);
    }

    /** Says what the cells held that was not taken. */
    public void end() {
        unread.forEach(key -> records.ignore(records.header().name(columns[0]) + "." + key));
        if (droppedHeading) {
            records.note("the keywords of a skill count in its place");
        }
    }

    private void survey(Cell cell) {
        String text = cell.text();
        if (cell instanceof Cell.Text) {
            spaces.survey(text);
        }
        if (text.indexOf('(') < 0 && text.indexOf(':') < 0 && text.indexOf('=') < 0 && !text.contains(" - ")) {
            for (int at = 0; at < text.length(); at++) {
                items += ";|,\n".indexOf(text.charAt(at)) >= 0 ? 1 : 0;
            }
            items++;
        } else if (structured(cell) instanceof Cell.Text || cell instanceof Cell.Items) {
            for (String part : BETWEEN_ITEMS.split(text.replace("'", "").replace("\"", ""), -1)) {
                String item = part.strip();
                items += item.isEmpty() ? 0 : 1;
                withSuffix += graded(item) != null && !isKnownSkill.test(item) ? 1 : 0;
            }
        }
    }

    /** The object, or list of objects, that a program wrote into a cell of text. */
    private Cell structured(Cell cell) {
        boolean attempted = cell instanceof Cell.Text
                && (cell.text().startsWith("{") || cell.text().startsWith("[{"));
        Cell parsed = attempted ? JsonCells.parse(cell.text(), records.limits()) : null;
        return parsed instanceof Cell.Entries || parsed instanceof Cell.Pairs ? parsed : cell;
    }

    private boolean addEntries(Cell cell, List<String> skills, Map<String, Double> levels) {
        if (cell instanceof Cell.Pairs pairs) {
            for (String pair : pairs.items()) {
                int colon = pair.lastIndexOf(':');
                String value = pair.substring(colon + 1);
                Double level = WrittenLevel.mark(value);
                if (level == null) {
                    throw Records.invalid(cell, "must give each skill a level, and " + quote(value) + " is none");
                }
                add(records.text(Cell.trim(pair.substring(0, colon))), level, skills, levels);
            }
            return true;
        }
        Cell.Entries entries = (Cell.Entries) cell;
        entries.unread().forEach(this::leaveUnread);
        for (Cell.Entry entry : entries.entries()) {
            Double written = entry.level().isEmpty() ? Double.valueOf(1) : WrittenLevel.mark(entry.level());
            if (written == null) {
                leaveUnread("level " + quote(entry.level()));
            }
            double level = requireNonNullElse(written, 1.0);
            // A heading such as "Server side" would be a need that nobody meets.
            boolean isHeading = ofTasks && !entry.keywords().isEmpty() && !isKnownSkill.test(entry.name());
            droppedHeading |= isHeading && !entry.name().isEmpty();
            if (!isHeading) {
                add(records.text(entry.name()), level, skills, levels);
            } else if (!entry.level().isEmpty()) {
                leaveUnread("level");
            }
            entry.keywords().forEach(keyword -> add(records.text(keyword), ofTasks ? 1 : level, skills, levels));
        }
        return true;
    }

    private void leaveUnread(String key) {
        if (unread.size() < 20) {
            unread.add(key);
        }
    }

    private static void add(String skill, double level, List<String> skills, Map<String, Double> levels) {
        if (level > 0 && !skill.isEmpty()) {
            skills.add(skill);
            if (level != 1) {
                levels.merge(skill, level, Math::max);
            }
        }
    }

    /** {@code Java (Advanced)}, {@code java:3}, {@code java>=3} or {@code Java - Expert}; null if it ends in no level. */
    private static @Nullable Graded graded(String item) {
        boolean bracketed = item.endsWith(")");
        int dash = item.lastIndexOf(" - ");
        int sign = bracketed
                ? item.lastIndexOf('(')
                : Math.max(Math.max(item.lastIndexOf(':'), item.lastIndexOf('=')), dash < 0 ? -1 : dash + 1);
        if (sign < 1) {
            return null;
        }
        String written =
                item.substring(sign + 1, item.length() - (bracketed ? 1 : 0)).strip();
        Double level = WrittenLevel.level(written);
        if (level == null
                || (bracketed
                        && level > HIGHEST_IN_BRACKETS
                        && Character.isDigit(written.charAt(written.length() - 1)))) {
            return null;
        }
        String skill = Cell.trim(item.substring(0, item.charAt(sign - 1) == '>' ? sign - 1 : sign));
        return skill.isEmpty() ? null : new Graded(skill, level);
    }
}
