package dev.muster.cli.checks;

/** What this installation holds. An image has the libraries of one service alone. */
public final class Installation {
    private Installation() {}

    public static boolean hasQuboSolvers() {
        return hasClass("dev/muster/worker/qubo/QuboSolvers");
    }

    /** Looks for the class, named with slashes, without loading it. */
    public static boolean hasClass(String name) {
        return Installation.class.getResource("/" + name + ".class") != null;
    }
}
