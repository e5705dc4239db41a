package dev.muster.system.bookings;

import static java.util.stream.Collectors.groupingBy;

import dev.muster.system.bookings.Story.Action;
import dev.muster.system.bookings.Story.Step;
import dev.muster.system.bookings.Story.Tenure;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;

/** Finds what cannot be right in a whole history of bookings. It knows only what callers saw, and none of Muster's code. */
final class HistoryChecker {
    /** Starts the last kind of fault in a list. */
    static final String STRAY = "no job or answer names booking ";

    /** A booking as a coordinator lists it after the run. */
    record Listed(String status, Set<String> team) {
        boolean isLive() {
            return status.equals("held") || status.equals("confirmed");
        }
    }

    private final Collection<Story> stories;
    private final ToIntFunction<String> capacity;

    HistoryChecker(Collection<Story> stories, ToIntFunction<String> capacity) {
        this.stories = stories;
        this.capacity = capacity;
    }

    /** @param listed by id, all that a coordinator lists at the time {@code listedAt} or before */
    List<String> faults(Map<String, Listed> listed, long listedAt) {
        List<String> faults = new ArrayList<>();
        peaks().stream()
                .filter(peak -> peak.load > capacity.applyAsInt(peak.expert))
                .forEach(peak -> faults.add("over capacity: " + peak));
        Map<String, Listed> unclaimed = new HashMap<>(listed);
        for (Story story : stories) {
            checkConfirmations(story, faults);
            checkEnd(story, unclaimed.remove(story.id()), listedAt, faults);
        }
        unclaimed.forEach((id, booking) -> {
            if (booking.isLive()) {
                faults.add(STRAY + id + ", which is " + booking);
            }
        });
        return faults;
    }

    /** How often a booking took the last of an expert's capacity. A run with none has not tested much. */
    long timesFull() {
        return peaks().stream()
                .filter(peak -> peak.load == capacity.applyAsInt(peak.expert))
                .count();
    }

    private record Peak(String expert, LocalDate day, long time, int load, List<String> bookings) {}

    /** An expert's load can reach a new height only when a tenure starts, and on one of its days. */
    private List<Peak> peaks() {
        List<Peak> peaks = new ArrayList<>();
        stories.stream()
                .flatMap(story -> story.tenures().stream())
                .collect(groupingBy(Tenure::expert))
                .forEach((expert, tenures) -> {
                    for (Tenure newest : tenures) {
                        List<Story> live = tenures.stream()
                                .filter(other -> other.start() <= newest.start() && newest.start() < other.end())
                                .map(Tenure::story)
                                .toList();
                        newest.story()
                                .from()
                                .datesUntil(newest.story().to().plusDays(1))
                                .forEach(day -> {
                                    List<Story> sharing = live.stream()
                                            .filter(story -> !day.isBefore(story.from()) && !day.isAfter(story.to()))
                                            .toList();
                                    int load = sharing.stream()
                                            .mapToInt(Story::load)
                                            .sum();
                                    peaks.add(new Peak(
                                            expert,
                                            day,
                                            newest.start(),
                                            load,
                                            sharing.stream().map(Story::id).toList()));
                                });
                    }
                });
        return peaks;
    }

    private static void checkConfirmations(Story story, List<String> faults) {
        boolean confirmed = story.expiresAt() == Story.NEVER;
        boolean over = false;
        for (Step step : story.steps()) {
            boolean expired = !confirmed && step.sentAt() > story.expiresAt();
            boolean changes = step.action() == Action.CONFIRM || step.action() == Action.REPLACE;
            if (changes && step.succeeded() && (over || expired)) {
                faults.add("changed after it had " + (over ? "ended: " : "expired: ") + story);
            }
            if (step.action() == Action.CONFIRM
                    && !step.succeeded()
                    && !over
                    && (confirmed || step.answeredAt() < story.expiresAt())) {
                faults.add("lost before its time: " + story);
            }
            confirmed |= step.action() == Action.CONFIRM && step.succeeded();
            over |= step.action() == Action.RELEASE
                    ? step.succeeded()
                    : step.action() == Action.CONFIRM && !step.succeeded();
        }
    }

    private static void checkEnd(Story story, Listed listed, long listedAt, List<String> faults) {
        if (listed == null) {
            faults.add("lost: " + story);
            return;
        }
        boolean mayHaveExpired = !story.isConfirmed() && story.expiresAt() <= listedAt;
        String expected = story.did(Action.RELEASE) ? "released" : story.isConfirmed() ? "confirmed" : "held";
        boolean rightStatus = listed.status().equals(expected)
                || (mayHaveExpired && listed.status().equals("expired"));
        if (!rightStatus || !listed.team().equals(story.team())) {
            faults.add("ended as " + listed + ", not " + expected + ": " + story);
        }
    }
}
