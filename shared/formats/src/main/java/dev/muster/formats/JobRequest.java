package dev.muster.formats;

import dev.muster.core.Task;

/** A request to solve one task. */
public record JobRequest(RequestSettings request, Task task) {}
