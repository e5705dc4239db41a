package dev.muster.cli.serve;

import picocli.CommandLine.Command;

@Command(name = "worker-qubo")
public final class WorkerQuboCommand {}
