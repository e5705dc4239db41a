package dev.muster.bench.plain;

import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPModelRequest.SolverType;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;

/** The general solvers in OR-Tools, each with no tolerated gap. */
public enum GeneralSolver {
    CP_SAT(
            "CP-SAT",
            SolverType.SAT_INTEGER_PROGRAMMING,
            "num_workers:%d linearization_level:2 catch_sigint_signal:false"),
    HIGHS("HiGHS", SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING, "threads=%d\nmip_rel_gap=0\noutput_flag=false"),
    SCIP("SCIP", SolverType.SCIP_MIXED_INTEGER_PROGRAMMING, "limits/gap = 0");

    /** HiGHS keeps the number of threads of its first call for the whole process, and fails a call with another. */
    private static final AtomicInteger HIGHS_THREADS = new AtomicInteger();

    private final String title;
    private final SolverType type;
    private final String parameters;

    GeneralSolver(String title, SolverType type, String parameters) {
        this.title = title;
        this.type = type;
        this.parameters = parameters;
    }

    MPModelRequest.Builder request(int wanted) {
        int threads = this == HIGHS ? HIGHS_THREADS.updateAndGet(first -> first == 0 ? wanted : first) : wanted;
        return MPModelRequest.newBuilder()
                .setSolverType(type)
                .setSolverSpecificParameters(String.format(Locale.ROOT, parameters, threads));
    }

    @Override
    public String toString() {
        return title;
    }
}
