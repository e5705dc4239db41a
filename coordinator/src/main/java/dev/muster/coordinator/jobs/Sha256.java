package dev.muster.coordinator.jobs;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The digest that every Java runtime has, without the exception for one that does not. */
public final class Sha256 {
    private Sha256() {}

    /** Half of a digest, as text. */
    public static String fingerprint(byte[] digest) {
        return HexFormat.of().formatHex(digest, 0, 16);
    }

    public static MessageDigest start() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
