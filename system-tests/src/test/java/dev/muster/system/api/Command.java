package dev.muster.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.cli.Muster;
import dev.muster.system.harness.Api;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** A command that has run in this JVM. */
record Command(int status, String out, String err) {
    static Command muster(String args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Muster.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args.split(" ", -1));
        return new Command(status, out.toString(), err.toString());
    }

    String ok() {
        assertThat(status).as(err).isZero();
        return out;
    }

    List<JsonNode> lines() {
        return ok().lines().map(Api::parse).toList();
    }
}
