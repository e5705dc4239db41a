package dev.muster.cli.serve;

import picocli.CommandLine.Command;

@Command(name = "worker-gnn")
public final class WorkerGnnCommand {}
