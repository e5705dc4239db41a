package dev.muster.cli.serve;

import picocli.CommandLine.Command;

@Command(name = "broker")
public final class BrokerCommand {}
