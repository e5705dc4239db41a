package dev.muster.system.bookings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.messaging.kafka.Threads;
import dev.muster.system.bookings.Story.Action;
import dev.muster.system.bookings.Story.Step;
import dev.muster.system.harness.Api;
import dev.muster.system.harness.Wait;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** One caller, who books in every way, then confirms, replaces, releases or forgets, and writes it all down. */
final class Booker {
    private static final LocalDate FIRST_DAY = LocalDate.of(2100, 1, 4);
    private static final int DAYS = 10;
    private static final int MOST_KEPT = 2;

    /** Longer than any run, so that a hold which nobody was told of cannot hide by expiring. */
    private static final long LONG_HOLD_MS = 3_600_000;

    /** A job with holdMs as it was sent, and as it ended. */
    record Hold(String key, String body, JsonNode job) {}

    final List<Story> stories = new ArrayList<>();
    final List<Hold> holds = new ArrayList<>();
    /** How often each kind of call had each outcome. */
    final Map<String, Integer> outcomes = new TreeMap<>();

    private final Servers servers;
    private final String pool;
    private final String name;
    private final Random random;
    private final List<Story> kept = new ArrayList<>();
    private int keys;

    Booker(Servers servers, String pool, String name, Random random) {
        this.servers = servers;
        this.pool = pool;
        this.name = name;
        this.random = random;
    }

    static Set<String> team(JsonNode bookingOrJob) {
        Set<String> team = new TreeSet<>();
        bookingOrJob.path("team").forEach(member -> team.add(member.asText()));
        return team;
    }

    void act() {
        Threads.pause(Duration.ofMillis(random.nextInt(400)));
        if (kept.isEmpty() || (kept.size() < MOST_KEPT && random.nextBoolean())) {
            book();
            return;
        }
        Story story = kept.get(random.nextInt(kept.size()));
        switch (random.nextInt(4)) {
            case 0 -> confirm(story);
            case 1 -> replace(story);
            default -> release(story);
        }
    }

    private void book() {
        LocalDate from = FIRST_DAY.plusDays(random.nextInt(DAYS));
        LocalDate to = from.plusDays(random.nextInt(4));
        int load = 1 + random.nextInt(2);
        String task = "{\"skills\":[\"java\",\"%s\"],\"from\":\"%s\",\"to\":\"%s\",\"load\":%d}"
                .formatted(Roster.SKILLS.get(1 + random.nextInt(2)), from, to, load);
        long holdMs = random.nextInt(4) == 0 ? 100 + random.nextInt(1500) : LONG_HOLD_MS;
        String hold = ",\"holdMs\":" + holdMs;
        String job = "{\"pool\":\"" + pool + "\",\"timeLimitMs\":60000,\"task\":" + task;
        long sentAt = now();
        JsonNode booking = switch (random.nextInt(5)) {
            case 0 ->
                bookDirectly(
                        "book a team",
                        "{\"task\":" + task + ",\"team\":[\"e" + random.nextInt(Roster.SIZE) + "\"]"
                                + (random.nextBoolean() ? hold : "") + "}");
            case 1 -> bookSolved(job + "}", hold);
            default -> hold(job + hold + "}");
        };
        if (booking != null) {
            long expiresAt = booking.has("expiresAt")
                    ? Instant.parse(booking.get("expiresAt").asText()).toEpochMilli()
                    : Story.NEVER;
            Step first = new Step(Action.BOOK, sentAt, now(), true, team(booking));
            Story story =
                    new Story(booking.get("id").asText(), from, to, load, expiresAt, new ArrayList<>(List.of(first)));
            stories.add(story);
            kept.add(story);
        }
    }

    /** Null if nobody was held. */
    private JsonNode hold(String body) {
        String key = key();
        JsonNode job = ended(servers.call("POST", "/v1/jobs?wait=10s", body, "Idempotency-Key", key)
                .ok());
        holds.add(new Hold(key, body, job));
        boolean staffed =
                job.get("status").asText().equals("done") && !team(job).isEmpty();
        assertThat(job.has("booking")).as("%s", job).isEqualTo(staffed);
        count("hold", staffed ? "held" : job.get("status").asText().replace("done", "nobody free"));
        if (!staffed) {
            return null;
        }
        JsonNode booking =
                servers.call("GET", path(job.get("booking").asText()), "").ok();
        assertThat(team(booking)).as("the team of %s", job).isEqualTo(team(job));
        assertThat(booking.has("expiresAt")).as("%s expires", booking).isTrue();
        return booking;
    }

    /** Everyone is offered the same cheap people, so these race for them. */
    private JsonNode bookSolved(String body, String hold) {
        JsonNode job = ended(post("/v1/jobs?wait=10s", body).ok());
        return !job.get("status").asText().equals("done") || team(job).isEmpty()
                ? null
                : bookDirectly("book a job", "{\"job\":" + job.get("id") + hold + "}");
    }

    private JsonNode bookDirectly(String what, String body) {
        Api.Reply reply = post("/v1/pools/" + pool + "/bookings", body);
        return succeeded(what, reply, "not-free", "unknown-expert") ? reply.json() : null;
    }

    private void confirm(Story story) {
        long sentAt = now();
        boolean confirmed = succeeded("confirm", post(path(story.id()) + "/confirm", ""), "hold-expired");
        story.steps().add(new Step(Action.CONFIRM, sentAt, now(), confirmed, story.team()));
        if (!confirmed) {
            kept.remove(story);
        }
    }

    private void replace(Story story) {
        String leaver =
                List.copyOf(story.team()).get(random.nextInt(story.team().size()));
        long sentAt = now();
        Api.Reply reply = post(path(story.id()) + "/replace?wait=10s", "{\"expert\":\"" + leaver + "\"}");
        JsonNode job = succeeded("ask to replace", reply, "hold-expired") ? ended(reply.json()) : null;
        boolean replaced = job != null && job.get("status").asText().equals("done");
        if (job != null) {
            count("replace", job.get("status").asText());
        }
        // The job cannot name a member who has left the roster, but the booking keeps them.
        Set<String> team = new TreeSet<>(story.team());
        if (replaced) {
            team.remove(leaver);
            team.addAll(team(job));
            assertThat(team).as("%s", job).doesNotContain(leaver);
        }
        story.steps().add(new Step(Action.REPLACE, sentAt, now(), replaced, team));
        if (team.isEmpty()) {
            release(story);
        }
    }

    private void release(Story story) {
        long sentAt = now();
        boolean released = succeeded("release", servers.call("DELETE", path(story.id()), ""));
        story.steps().add(new Step(Action.RELEASE, sentAt, now(), released, story.team()));
        kept.remove(story);
    }

    private boolean succeeded(String what, Api.Reply reply, String... mayBeRefusedAs) {
        boolean succeeded = reply.status() / 100 == 2;
        String outcome = succeeded ? "ok" : reply.json().path("code").asText();
        assertThat(succeeded || List.of(mayBeRefusedAs).contains(outcome))
                .as("%s: %s", what, reply.body())
                .isTrue();
        count(what, outcome);
        return succeeded;
    }

    private JsonNode ended(JsonNode accepted) {
        JsonNode job = accepted;
        for (long deadline = now() + Wait.LIMIT.toMillis();
                job.get("status").asText().matches("queued|running"); ) {
            assertThat(now()).as("%s ends", job).isLessThan(deadline);
            job = servers.call("GET", "/v1/jobs/" + job.get("id").asText() + "?wait=10s", "")
                    .ok();
        }
        return job;
    }

    private Api.Reply post(String path, String body) {
        return servers.call("POST", path, body, "Idempotency-Key", key());
    }

    private void count(String what, String outcome) {
        outcomes.merge(what + ": " + outcome, 1, Integer::sum);
    }

    private String path(String booking) {
        return "/v1/pools/" + pool + "/bookings/" + booking;
    }

    private String key() {
        return pool + "-" + name + "-" + keys++;
    }

    private static long now() {
        return System.currentTimeMillis();
    }
}
