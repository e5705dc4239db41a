package dev.muster.messaging.pools;

import dev.muster.formats.json.Values;
import dev.muster.messaging.protocol.Fields;
import dev.muster.messaging.protocol.Messages;
import org.jspecify.annotations.Nullable;

/** The header of a blob in the pools topic. The body is a pool or a patch as in HTTP, or empty. */
sealed interface PoolChange {
    String pool();

    record Put(String pool) implements PoolChange {}

    record Amend(String pool, @Nullable Long ifMatch) implements PoolChange {}

    record Delete(String pool) implements PoolChange {}

    /** The pool as it was at an earlier version. It changes nothing, and lets everything up to that version go. */
    record Snapshot(String pool, long version, long updatedAt) implements PoolChange {}

    static PoolChange decode(byte[] header) {
        Fields fields = Fields.of(header);
        String type = fields.type();
        String pool = fields.text("pool");
        return switch (type) {
            case "put" -> new Put(pool);
            case "patch" -> new Amend(pool, fields.wholeOrNull("ifMatch"));
            case "delete" -> new Delete(pool);
            case "snapshot" -> new Snapshot(pool, fields.whole("version"), fields.whole("updatedAt"));
            default -> throw Messages.unknownType(type);
        };
    }

    default byte[] encode() {
        if (this instanceof Amend amend) {
            return Messages.message("patch", generator -> {
                generator.writeStringField("pool", pool());
                Values.writeNumber(generator, "ifMatch", amend.ifMatch());
            });
        }
        if (this instanceof Snapshot snapshot) {
            return Messages.message("snapshot", generator -> {
                generator.writeStringField("pool", pool());
                generator.writeNumberField("version", snapshot.version());
                generator.writeNumberField("updatedAt", snapshot.updatedAt());
            });
        }
        return Messages.message(
                this instanceof Put ? "put" : "delete", generator -> generator.writeStringField("pool", pool()));
    }
}
