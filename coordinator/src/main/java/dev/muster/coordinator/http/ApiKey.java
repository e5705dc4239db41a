package dev.muster.coordinator.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.coordinator.http.exchange.Caller;
import dev.muster.coordinator.jobs.Sha256;
import dev.muster.core.BadInputException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Set;

/** A secret that opens the API, for every pool or for named ones. Only its digest is kept. */
public final class ApiKey {
    private final byte[] digest;
    private final Caller caller;

    private ApiKey(byte[] digest, Caller caller) {
        this.digest = digest;
        this.caller = caller;
    }

    /** Reads {@code SECRET} or {@code SECRET:POOL+POOL}. A refusal never quotes the text. */
    public static ApiKey parse(String text) {
        String[] parts = text.strip().split(":", -1);
        if (parts.length > 2 || !parts[0].matches("[\\x21-\\x7e]+")) {
            throw new BadInputException(
                    "invalid-value",
                    "an API key must be SECRET or SECRET:POOL+POOL, with a secret of visible ASCII characters");
        }
        if (parts.length == 1) {
            return new ApiKey(digest(parts[0]), Caller.UNLIMITED);
        }
        List<String> pools = List.of(parts[1].split("\\+", -1));
        if (pools.contains("")) {
            throw new BadInputException("invalid-value", "an API key has an empty pool name after its colon");
        }
        return new ApiKey(digest(parts[0]), new Caller(Set.copyOf(pools)));
    }

    /** Digests have one length, so comparing them shows neither a secret's length nor where a guess goes wrong. */
    static byte[] digest(String secret) {
        return Sha256.start().digest(secret.getBytes(UTF_8));
    }

    boolean matches(byte[] offeredDigest) {
        return MessageDigest.isEqual(digest, offeredDigest);
    }

    /** Whether it opens every pool. */
    public boolean isUnlimited() {
        return caller.equals(Caller.UNLIMITED);
    }

    Caller caller() {
        return caller;
    }

    @Override
    public String toString() {
        return "ApiKey[" + caller + "]";
    }
}
