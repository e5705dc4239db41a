package dev.muster.core.pool;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Numbers skills in the order in which they appear. A builder fills it, and a patch adds to a {@link #copy}. */
final class SkillNumbers {
    private final Map<String, Integer> numbers;
    private final List<String> names;
    private final boolean isCopy;
    private SharedMap<String, Integer> addedNumbers = new SharedMap<>();
    private SharedMap<Integer, String> addedNames = new SharedMap<>();
    private int limit;

    SkillNumbers() {
        numbers = new HashMap<>();
        names = new ArrayList<>();
        isCopy = false;
    }

    private SkillNumbers(SkillNumbers original) {
        numbers = original.numbers;
        names = original.names;
        isCopy = true;
        addedNumbers = original.addedNumbers;
        addedNames = original.addedNames;
        limit = original.limit;
    }

    SkillNumbers copy() {
        return new SkillNumbers(this);
    }

    int limit() {
        return limit;
    }

    /** The key's number, or -1. */
    int find(String key) {
        Integer number = numbers.get(key);
        if (number == null) {
            number = addedNumbers.get(key);
        }
        return number == null ? -1 : number;
    }

    /** As it was first spelt. */
    String name(int number) {
        return number < names.size() ? names.get(number) : requireNonNull(addedNames.get(number));
    }

    /** The number of a skill as an expert spells it, which it gets if it has none; -1 if it is empty. */
    int add(String name) {
        String key = Skills.key(name);
        return key.isEmpty() ? -1 : add(key, name);
    }

    /** The numbers of the skill that a spelling names, of those that it lists, and of those that they imply. */
    int[] addMeanings(String name, Synonyms synonyms) {
        IntStream.Builder meanings = IntStream.builder();
        Stream.concat(Stream.of(name), synonyms.parts(name).stream()).forEach(part -> {
            String key = synonyms.canonical(Skills.key(part));
            meanings.add(add(key, part));
            synonyms.implied(key).forEach((other, spelling) -> meanings.add(add(other, spelling)));
        });
        return meanings.build().toArray();
    }

    private int add(String key, String name) {
        int known = find(key);
        if (known >= 0) {
            return known;
        }
        if (isCopy) {
            addedNumbers = addedNumbers.with(key, limit);
            addedNames = addedNames.with(limit, name.strip());
        } else {
            numbers.put(key, limit);
            names.add(name.strip());
        }
        return limit++;
    }
}
