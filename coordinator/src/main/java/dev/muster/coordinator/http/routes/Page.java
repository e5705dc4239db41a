package dev.muster.coordinator.http.routes;

import java.util.List;

/**
 * Part of a longer list.
 *
 * @param total the length of the whole list
 */
record Page<T>(int total, List<T> items) {
    static <T> Page<T> of(List<T> all, int offset, int limit) {
        return new Page<>(all.size(), all.stream().skip(offset).limit(limit).toList());
    }
}
