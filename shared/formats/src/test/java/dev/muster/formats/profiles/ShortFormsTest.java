package dev.muster.formats.profiles;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.BadInputException;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.documents.TaskJson;
import dev.muster.formats.importer.Importer;
import dev.muster.formats.importer.ReadOptions;
import dev.muster.formats.json.Json;
import dev.muster.formats.table.Source;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a person types in a cell means what the JSON beside it does. Flags share the cells' parser. */
class ShortFormsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "roles|2 x java>=3|[{'id':'java>=3','count':2,'levels':{'java':3}}]",
                "roles|figma; 3× c++ + sql|[{'id':'figma','skills':['figma']},{'id':'c++ + sql','count':3,'skills':['c++','sql']}]",
                "roles|api: 2 x java>=3, sql where country=PT,DE and rating>=4 (optional, weight 2.5)|[{'id':'api','count':2,'skills':['java','sql'],'levels':{'java':3},'where':{'country':['PT','DE'],'rating':{'min':4}},'optional':true,'weight':2.5}]",
                "roles|web: PHP (Laravel, Symfony) among ana,bo|[{'id':'web','skills':['PHP (Laravel, Symfony)'],'ids':['ana','bo']}]",
                "roles|lead: anyone where senior=true|[{'id':'lead','where':{'senior':true}}]",
                "roles|3ds max|[{'skills':['3ds max']}]",
                "where|country=Trinidad and Tobago and utc=-1..3|{'country':'Trinidad and Tobago','utc':{'min':-1,'max':3}}",
                "where|rating>=3; Rating<=4.5; zip=01234; floor=2|{'rating':{'min':3,'max':4.5},'zip':'01234','floor':2}",
                "where|level!=junior and level!=intern and city=\"Paris, TX\"|{'level':{'not':['junior','intern']},'city':'Paris, TX'}",
                "rules|min 1 where seniority=senior; at most 1 among ana,bo|[{'min':1,'where':{'seniority':'senior'}},{'max':1,'ids':['ana','bo']}]",
                "rules|min 2 max 3 java>=2; same agency; spread utc max 2.5|[{'min':2,'max':3,'levels':{'java':2}},{'same':'agency'},{'spread':'utc','max':2.5}]",
                "prefer|country=PT,DE penalty 100; go>=4 (penalty 5)|[{'where':{'country':['PT','DE']},'penalty':100},{'levels':{'go':4},'penalty':5}]",
                "levels|java>=3, sql=2; go:1.5|{'java':3,'sql':2,'go':1.5}",
                "effort|11,5|11.5",
                "optional|Yes|true"
            })
    void aCellMeansItsJson(String field, String cell, String json) {
        Task task = json("{'skills':['java'],'" + field + "':" + json + "}");
        assertThat(task).isNotEqualTo(Task.of("task-1", "java"));
        assertThat(cell(field, cell)).isEqualTo(task);
        String written = Json.text(out -> TaskJson.write(out, task));
        assertThat(json(written)).isEqualTo(task);
        assertThat(Importer.plain().tasks(Source.of("f", written.getBytes(UTF_8))))
                .containsExactly(task);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "roles|0 x java|count of role \"java\" must be at least 1",
                "roles|java>=0|the level of \"java\" must be a number above 0",
                "roles|java>3|a skill such as java or java>=3",
                "roles|java:3|write it as in java>=3",
                "roles|a: go; a: sql|roles has the id \"a\" twice",
                "where|rating>4|is not a filter such as",
                "where|rating>=high|\"high\" is not a number",
                "where|country=PT,rating>=4|put \"and\" between two filters",
                "where|country=PT; country=DE|two filters on \"country\"",
                "rules|min 3 max 2 java|min 3 above max 2",
                "rules|two seniors|is not a rule such as",
                "prefer|country=PT|is not a preference such as",
                "optional|perhaps|must be yes or no"
            })
    void aCellThatMakesNoSenseIsRefused(String field, String cell, String message) {
        assertThatThrownBy(() -> cell(field, cell))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("row 2")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'roles':[{'count':0}]|roles[0].count must be at least 1",
                "'roles':[{'skils':[]}]|unknown field roles[0].skils; did you mean skills?",
                "'levels':{'java':0}|levels.java must be a number above 0",
                "'where':{'utc':{'min':3,'max':1}}|where.utc: a range in where has min 3 above max 1",
                "'where':{'utc':{'min':3,'not':1}}|where.utc: not cannot stand beside",
                "'where':{'utc':null}|where.utc must be a value",
                "'rules':[{'same':'a','max':1}]|rules[0]: a rule with same takes no other field",
                "'rules':[{'spread':'a'}]|missing field rules[0].max",
                "'rules':[{'max':1.5}]|rules[0]: max must be a whole number",
                "'rules':[{'skills':['go']}]|rules[0]: a rule needs min, max, same or spread",
                "'prefer':[{'ids':[]}]|missing field prefer[0].penalty"
            })
    void badJsonIsRefusedByItsPath(String field, String message) {
        assertThatThrownBy(() -> json("{'skills':['java']," + field + "}")).hasMessageContaining(message);
    }

    @Test
    void rolesNeedNoSkillsBesideThem() {
        Task task = json("{'roles':[{'skills':['go']}]}");
        Importer importer =
                new Importer(ReadOptions.of(Map.of("column.roles", "Roles")), Limits.DEFAULTS, reading -> {});
        assertThat(importer.tasks(Source.of("f", "Roles\ngo\n".getBytes(UTF_8))))
                .containsExactly(task);
        assertThat(importer.tasks(Source.of("f", "{\"skills\":[],\"roles\":[{\"skills\":[\"go\"]}]}".getBytes(UTF_8))))
                .containsExactly(task);
    }

    @Test
    void aSkillNamedTwiceSurvivesTheTripButNotTheFingerprint() {
        Task twice = json("{'skills':['java','Java']}");
        assertThat(json(Json.text(out -> TaskJson.write(out, twice))).repeatedSkills())
                .containsExactly("java");
        assertThat(Json.text(out -> TaskJson.writeCanonical(out, twice)))
                .isEqualTo("{\"id\":\"task-1\",\"skills\":[\"java\"]}");
    }

    private static Task cell(String field, String cell) {
        String csv = "skills\tx\njava\t\"" + cell.replace("\"", "\"\"") + "\"\n";
        return new Importer(ReadOptions.of(Map.of("column." + field, "x")), Limits.DEFAULTS, reading -> {})
                .tasks(Source.of("f", csv.getBytes(UTF_8)))
                .get(0);
    }

    private static Task json(String json) {
        return Json.read(
                json.replace('\'', '"').getBytes(UTF_8),
                Limits.DEFAULTS,
                parser -> TaskJson.read(parser, Limits.DEFAULTS));
    }
}
