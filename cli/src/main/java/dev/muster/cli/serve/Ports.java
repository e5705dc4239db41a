package dev.muster.cli.serve;

import static dev.muster.core.BadInputException.quote;

import dev.muster.core.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Checks addresses before a server binds them, so that a mistake gets one clear line. */
final class Ports {
    static final String LOOPBACK = "127.0.0.1";

    private Ports() {}

    static InetSocketAddress address(String host, int port, String option) {
        if (port < 0 || port > 65_535) {
            throw new BadInputException("invalid-setting", option + " must be from 0 to 65535, but is " + port);
        }
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new BadInputException("invalid-setting", "--host names no known address: " + quote(host));
        }
        return address;
    }

    /** The port if it can be bound now, or a free one for 0. */
    static int claim(String host, int port, String option) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(address(host, port, option));
            return probe.getLocalPort();
        } catch (IOException failure) {
            throw refusal(host, port, option, failure);
        }
    }

    static IllegalStateException refusal(String host, int port, String option, IOException failure) {
        return new IllegalStateException(
                String.valueOf(failure.getMessage()).contains("in use")
                        ? "port " + port + " is in use; stop what listens there, or choose another with " + option
                        : "cannot listen on " + join(host, port) + ": " + failure.getMessage(),
                failure);
    }

    static String join(String host, int port) {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
