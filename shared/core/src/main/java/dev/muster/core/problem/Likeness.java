package dev.muster.core.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** All the fields of a task but its id and its dates, so that copies of one request are equal. */
public record Likeness(List<@Nullable Object> fields) {}
