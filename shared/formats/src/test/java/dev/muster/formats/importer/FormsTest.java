package dev.muster.formats.importer;

import static dev.muster.formats.importer.Samples.experts;
import static dev.muster.formats.importer.Samples.file;
import static dev.muster.formats.importer.Samples.tasks;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Pool;
import dev.muster.core.Problem;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.table.Source;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each form of file on its own. */
class FormsTest {
    private static final List<Expert> CLEAN =
            List.of(Expert.of("zoë", 12.5, "java", "c#"), Expert.of("007", 1250, "sql"));
    private static final String CSV = "id,skills,cost\nzoë,java;c#,12.5\n007,sql,1250\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                CSV,
                "id;skills;cost\r\nzoë;java, c#;12,5\r\n007;sql;1.250\r\n",
                "id\tskills\tcost\rzoë\tjava|c#\t$12.50\r007\tsql\t$1,250",
                "sep=|\nid|skills|cost\nzoë|java;c#|12.5/hr\n007|sql|1 250/h\n",
                "Skills\n\nRoster, May\n,,\nHourly Rate,Name,user_id,Skill Set,,\n12.5,Zoë Z,zoë,\"java\nc#\",,\n,,,,,\n1250,J,007,sql,,\n",
                "id, skills, cost\n zoe\u0308 , \"java; c#;\", 12.5\n=\"007\", sql\u00A0, 1.25E+03\n\u001A",
                ",name,skills,price (€)\n0,zoë,\"['java', 'c#']\",12.5\n1,007,['sql'],1250.0\n",
                ",skills,cost\nzoë,['java' 'c#'],12.5\n007,\"[\"\"sql\"\"]\",1250\n",
                " id  | skills    | cost\n-----+-----------+-----\n zoë | {java,c#} | 12.5\n 007 | {sql}     | 1250\n(2 rows)\n",
                "name,skill,price\nzoë,java,12.5\n007,sql,1250\nzoë,c#,12.5\n",
                "id,skills,cost\nzoë,java,12.5\nzoë,c#,\n007,sql,1250\n",
                "id,skill,cost\nzoë,java,12.5\n,c#,\n007,sql,1250\n",
                "id,Skill 1,Skill 2,cost\nzoë,java,c#,12.5\n007,sql,,1'250\nTotal,,,1262.5\n",
                "id,skills,cost\nzoë,java;c#,12.5\nid,skills,cost\n007,sql,1250\n",
                "[{\"id\":\"zoë\",\"skills\":[\"java\",\"c#\"],\"cost\":12.5,\"x\":{\"y\":[[]]}},{\"cost\":\"1250\",\"id\":\"007\",\"skills\":\"sql\"}]",
                "{\"id\":\"zoë\",\"skills\":[{\"name\":\"java\"},{\"name\":\"c#\"}],\"cost\":12.5}\n\n{\"id\":\"007\",\"skills\":[\"sql\"],\"cost\":1250}",
                "{\"page\":1,\"data\":{\"users\":[{\"id\":\"zoë\",\"skills\":\"java;c#\",\"rate\":12.5},{\"id\":\"007\",\"skills\":\"sql\",\"rate\":1250}]}}",
                "{\"id\":{\"0\":\"zoë\",\"1\":\"007\"},\"skills\":{\"0\":[\"java\",\"c#\"],\"1\":[\"sql\"]},\"cost\":{\"0\":12.5,\"1\":1250.0}}",
                "{\"columns\":[\"id\",\"skills\",\"cost\"],\"index\":[0,1],\"data\":[[\"zoë\",[\"java\",\"c#\"],12.5],[\"007\",[\"sql\"],1250]]}",
                "{\"zoë\":{\"skills\":[\"java\",\"c#\"],\"cost\":12.5},\"007\":{\"skills\":[\"sql\"],\"cost\":1250}}",
                "[[\"id\",\"skills\",\"cost\"],[\"zoë\",\"java;c#\",12.5],[\"007\",\"sql\",1250]]"
            })
    void givesTheCleanExperts(String text) {
        assertThat(experts(text)).isEqualTo(CLEAN);
    }

    @Test
    void aNonBreakingSpaceInsideAnIdIsAPlainSpace() {
        assertThat(experts("id,skills,cost\nana\u00A0b,sql,1\n")).containsExactly(Expert.of("ana b", 1, "sql"));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void readsEncoding(String charset, boolean marked) {
        assertThat(experts(Source.of("f", ((marked ? "\uFEFF" : "") + CSV).getBytes(Charset.forName(charset)))))
                .isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,250.5|1250.5",
                "1.250,5 €|1250.5",
                "CHF 1'250.50|1250.5",
                "0,125|0.125",
                "1,25,000|125000",
                "1.250.000|1250000",
                "$.50|0.5",
                "12,- €|12",
                "R$ 40|40",
                "40 USD per hour|40",
                "1 250,500|1250.5",
                "4e-2|0.04",
                "40EUR|40"
            })
    void readsAmount(String written, double amount) {
        assertThat(experts("id\tskills\tcost\na\tx\t" + written).get(0).cost()).isEqualTo(amount);
    }

    @Test
    void oneSeparatorHoldsForTheColumn() {
        assertThat(experts("id,skills\na,\"planning, budgeting\"\nb,x;y\n")
                        .get(0)
                        .skills())
                .containsExactly("planning, budgeting");
        assertThat(experts("id,skills\na,\"Office (Word, Excel), sql\"\n")
                        .get(0)
                        .skills())
                .containsExactly("Office (Word, Excel)", "sql");
        assertThat(experts("id,skill\na,\"planning, budgeting\"\na,sql\n")
                        .get(0)
                        .skills())
                .containsExactly("planning, budgeting", "sql");
        assertThat(experts("id,skills\na,\"x, y\"\n", "separator", "none")
                        .get(0)
                        .skills())
                .containsExactly("x, y");
    }

    @Test
    void thePoolShowsThatACellIsOneName() {
        Importer importer = Importer.plain().forPool(Pool.of(Expert.of("Smith, Jo", 1, "planning, budgeting")));
        Task task = importer.tasks(file("skills,exclude\n\"Planning, budgeting\",\"Smith, Jo\"\n"))
                .get(0);
        assertThat(task.skills()).containsExactly("Planning, budgeting");
        assertThat(task.exclude()).containsExactly("Smith, Jo");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Skills, rates, and more\nid,skills\ntask-1,go", "Skills\nskills,notes\ngo,soon"})
    void aTitleThatNamesAFieldIsNotTheHeader(String text) {
        assertThat(tasks(text)).containsExactly(Task.of("task-1", "go"));
    }

    @Test
    void aFileOfOneColumnHasNoDelimiter() {
        assertThat(tasks("skills\njava,sql\ngo\n"))
                .containsExactly(Task.of("task-1", "java", "sql"), Task.of("task-2", "go"));
        assertThat(tasks("skills\njava;sql\n")).containsExactly(Task.of("task-1", "java", "sql"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,skills,weights,required,budget,maxSize,include,exclude\nt,java;sql,java:2.5,sql,90,2,ana,1001\n",
                "Task;Skills;Weights;Must have;Budget (€);Max Team Size;Include;Exclude\nt;java, sql;java = 2,5;sql;90,00;2.0;ana;1001.0\n",
                "id,skills,weights,required,budget,max_size,include,exclude\nt,\"['java', 'sql']\",{'java': 2.5},['sql'],90,2,['ana'],[1001]\n",
                "task_id,skill,weight,required,budget,maxSize,include,exclude\nt,java,2.5,no,90,2,ana,\nt,sql,,yes,90,NULL,,1001\n",
                "{\"id\":\"t\",\"skills\":[\"java\",\"sql\"],\"weights\":{\"java\":2.5},\"required\":[\"sql\"],\"budget\":90,\"maxSize\":2,\"include\":[\"ana\"],\"exclude\":[1001]}"
            })
    void readsEveryConstraint(String text) {
        assertThat(tasks(text))
                .containsExactly(Task.builder("t", List.of("java", "sql"))
                        .weights(Map.of("java", 2.5))
                        .required(List.of("sql"))
                        .budget(90.0)
                        .maxSize(2)
                        .include(List.of("ana"))
                        .exclude(List.of("1001"))
                        .build());
    }

    @Test
    void oneJsonDocumentHoldsAWholePool() {
        Source document = file("""
                {"edges": [{"a": 1, "b": 2, "cost": 3}], "defaultPairCost": 9, "tasks": [{"skills": ["x"]}],
                 "experts": [{"id": 1, "skills": []}, {"id": 2}, {"id": 3}]}""");
        Pool pool = Importer.plain().pool(PoolFiles.of(document));
        assertThat(List.of(pool.pairCost(0, 1), pool.pairCost(0, 2))).containsExactly(3.0, 9.0);
        assertThat(Importer.plain().tasks(document)).containsExactly(Task.of("task-1", "x"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,b,count\na,b,2\nb,c,1\n",
                "a,b,count\na,b,2\nb,a,2\nb,c,1\nc,b,1\n",
                "a,b\na,b\nb,a\nc,b\nc,gone\n",
                "project,member\np,a\np,b\nq,b\nq,a\nq,a\nr,b\nr,c\n",
                "project,members\np,a;b\nq,a;b;gone\nr,b;c\n"
            })
    void collaborationsPricePairs(String text) {
        Pool pool = Importer.plain()
                .pool(new PoolFiles(file("id,skills\na,x\nb,x\nc,x\n"), null, file(text), 40.0, null, null));
        assertThat(List.of(pool.pairCost(0, 1), pool.pairCost(1, 2), pool.pairCost(0, 2)))
                .containsExactly(40 * Math.exp(-0.2), 40 * Math.exp(-0.1), 40.0);
    }

    @Test
    void saysWhatItTook() {
        List<Reading> readings = new ArrayList<>();
        new Importer(ReadOptions.NONE, Limits.DEFAULTS, readings::add)
                .pool(PoolFiles.of(file("user_id;Skills;Hourly Rate;City\na;x|y;1,5;Rome\n")));
        assertThat(readings.get(0).describe())
                .isEqualTo(
                        "f: 1 expert (CSV, UTF-8, semicolons); took id from \"user_id\", skills from \"Skills\" (split at \"|\"), cost from \"Hourly Rate\" (decimal comma); ignored \"City\"");
    }

    @Test
    void theExamplesArePacked() {
        Pool pool = Examples.pool();
        assertThat(pool.size()).isEqualTo(96);
        assertThat(Examples.tasks()).hasSize(24).allSatisfy(task -> Problem.check(pool, task, Options.DEFAULTS));
    }
}
