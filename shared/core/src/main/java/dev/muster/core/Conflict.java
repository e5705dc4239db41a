package dev.muster.core;

final class Conflict {
    private Conflict() {}

    static String describe(Problem problem, Control control) {
        return "no team meets the constraints of task " + problem.task().id() + (control.isCancelled() ? "" : ".");
    }
}
