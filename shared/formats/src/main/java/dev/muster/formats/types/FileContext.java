package dev.muster.formats.types;

import dev.muster.core.Pool;
import dev.muster.core.pool.Skills;
import dev.muster.formats.columns.Currencies;
import dev.muster.formats.columns.ListColumn;
import dev.muster.formats.columns.NumberColumn;
import dev.muster.formats.columns.Records;

/**
 * What the columns of one file are read against.
 *
 * @param pool its skills and ids show that a cell such as "Smith, Jo" is one name and not two
 */
public record FileContext(Records records, Pool pool, Currencies currencies) {
    public boolean isKnownSkill(String skill) {
        return pool.skillNumber(Skills.key(skill)) >= 0;
    }

    ListColumn skills(String field) {
        return new ListColumn(records, field, true, this::isKnownSkill);
    }

    ListColumn ids(String field) {
        return new ListColumn(records, field, false, id -> pool.indexOf(id) >= 0);
    }

    NumberColumn numbers(String field) {
        return new NumberColumn(records, field, currencies);
    }
}
