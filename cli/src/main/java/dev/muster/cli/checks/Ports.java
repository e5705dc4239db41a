package dev.muster.cli.checks;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Checks addresses before a server binds them, so that a mistake gets one clear line. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    private Ports() {}

    public static InetSocketAddress address(String host, int port, String option) {
        InetSocketAddress address = new InetSocketAddress(host, Ranges.port(option, port));
        if (address.isUnresolved()) {
            throw new BadInputException("invalid-setting", "--host names no known address: " + quote(host));
        }
        return address;
    }

    /** The port if it can be bound now, or a free one for 0. */
    public static int claim(String host, int port, String option) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(address(host, port, option));
            return probe.getLocalPort();
        } catch (IOException failure) {
            throw refusal(host, port, option, failure);
        }
    }

    /** A port on loopback that is free now. */
    public static int free() {
        return claim(LOOPBACK, 0, "--port");
    }

    public static IllegalStateException refusal(String host, int port, String option, IOException failure) {
        return new IllegalStateException(
                String.valueOf(failure.getMessage()).contains("in use")
                        ? "port " + port + " is in use; stop what listens there, or choose another with " + option
                        : "cannot listen on " + join(host, port) + ": " + failure.getMessage(),
                failure);
    }

    public static String join(String host, int port) {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
