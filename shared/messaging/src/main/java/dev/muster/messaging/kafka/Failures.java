package dev.muster.messaging.kafka;

import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** Puts Kafka's exceptions into words that an operator can act on. */
public final class Failures {
    private Failures() {}

    /** The failure inside the wrappers that futures add. */
    public static Throwable unwrap(Throwable failure) {
        Throwable inner = failure;
        while ((inner instanceof CompletionException || inner instanceof ExecutionException)
                && inner.getCause() != null) {
            inner = inner.getCause();
        }
        return inner;
    }

    /** One line, which names the permission if that is what a reader lacks. */
    public static String describe(Throwable failure) {
        Throwable inner = unwrap(failure);
        if (inner instanceof TopicAuthorizationException denied) {
            return lacking("Read on topic " + String.join(", ", denied.unauthorizedTopics()));
        }
        if (inner instanceof GroupAuthorizationException denied) {
            return lacking("Read on group " + denied.groupId());
        }
        if (inner instanceof AuthenticationException) {
            return "cannot sign in to Kafka; check --kafka-config: " + inner.getMessage();
        }
        return Objects.requireNonNullElse(inner.getMessage(), inner.toString());
    }

    static String lacking(String permission) {
        return "Kafka refused: this user lacks the permission " + permission;
    }

    static UnavailableException ofWrite(String topic, Throwable failure) {
        return new UnavailableException(
                unwrap(failure) instanceof AuthorizationException
                        ? lacking("Write on topic " + topic)
                        : "Kafka did not store a record in " + topic + ": " + describe(failure),
                failure);
    }

    static UnavailableException ofRead(String topic, Throwable failure) {
        return new UnavailableException("cannot read " + topic + " from Kafka: " + describe(failure), failure);
    }
}
