package dev.muster.formats.columns;

import dev.muster.formats.table.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of experts or tasks, with the two cells that the others may refer to already read.
 *
 * @param id null if its cell was refused
 */
public record SkillRow(Row row, @Nullable String id, List<String> skills) {}
