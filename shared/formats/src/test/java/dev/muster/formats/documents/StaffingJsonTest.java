package dev.muster.formats.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.Expert;
import dev.muster.core.Goal;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Pool;
import dev.muster.formats.Job;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import dev.muster.formats.output.JobCsv;
import dev.muster.formats.output.JobTable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StaffingJsonTest {
    @Test
    void anUpdateKeepsItsNulls() {
        String json = "{'upsert':[],'remove':[],'upsertEdges':[],'removeEdges':[],'update':[{'id':'ana','capacity':0,"
                + "'levels':{'go':null,'sql':3},'attributes':{'utc':null,'languages':['en']}}]}";
        Patch patch = read(json, parser -> PoolJson.readPatch(parser, Limits.DEFAULTS));
        assertThat(text(out -> PoolJson.writePatch(out, patch))).isEqualTo(json);
        Expert ana = new Expert("ana", List.of(), 40.0, 1, Map.of("go", 2.0), Map.of("utc", 1), List.of());
        assertThat(Pool.of(ana).patched(patch).experts())
                .containsExactly(new Expert(
                        "ana",
                        List.of("go", "sql"),
                        40.0,
                        0,
                        Map.of("sql", 3.0),
                        Map.of("languages", List.of("en")),
                        List.of()));
    }

    @Test
    void theGoalOfCoverageIsWrittenWithNoLambda() {
        Options options = read("{'goal':'coverage'}", parser -> OptionsJson.read(parser, Limits.DEFAULTS));
        String written = text(out -> OptionsJson.write(out, options));
        assertThat(written).contains("'goal':'coverage'").doesNotContain("lambda");
        assertThat(read(written, parser -> OptionsJson.read(parser, Limits.DEFAULTS))
                        .goal())
                .isEqualTo(Goal.COVERAGE);
        assertThatThrownBy(() ->
                        read("{'lambda':50,'goal':'coverage'}", parser -> OptionsJson.read(parser, Limits.DEFAULTS)))
                .hasMessageContaining("lambda");
    }

    @Test
    void aJobShowsItsSeatsInEveryFormat() {
        String json =
                "{'id':'j','status':'done','taskId':'t','team':['ana'],'value':5,'cost':40,'coverage':0.5,'covered':[],"
                        + "'missing':[],'seats':[{'role':'api','expert':'ana'}],'openSeats':{'ux':2},'penalty':5,'optimal':true,"
                        + "'solver':'exact','solveMs':1,'explanation':{'members':[{'id':'ana','skills':[],'unique':[],'cost':40,"
                        + "'valueLost':5,'role':'api'}],'missing':[],'roles':[{'role':'ux','open':2,'funnel':{'steps':"
                        + "[{'test':'figma','experts':0}],'needed':2,'text':'nobody has figma'}}]}}";
        Job job = read(json, JobJson::read);
        assertThat(text(out -> JobJson.write(out, job))).isEqualTo(json);
        assertThat(JobCsv.withSeats(JobCsv.row(job), job)).endsWith(",\"j\",\"api:ana\",\"ux:2\",5,false\r\n");
        assertThat(new JobTable(List.of()).rows(job.result()))
                .contains(
                        "1/3",
                        "ana as api",
                        "adds 5: the seat of api",
                        "open ux (2 seats): nobody has figma",
                        "preferences take off 5");
    }

    @Test
    void aTaskThatWasLeftOutSaysSo() {
        Job job = read("{'status':'done','team':[],'unstaffed':true}", JobJson::read);
        assertThat(text(out -> JobJson.write(out, job))).contains("'unstaffed':true");
        assertThat(new JobTable(List.of()).rows(job.result())).contains("unstaffed");
    }

    @Test
    void oneExpertWithASemicolonIsNotTwoInCsv() {
        assertThat(JobCsv.row(read("{'status':'done','team':['a;b','c']}", JobJson::read)))
                .contains(",\"\"\"a;b\"\";c\",");
        assertThat(JobCsv.row(read("{'status':'done','team':['a','b','c']}", JobJson::read)))
                .contains(",\"a;b;c\",");
    }

    private static <T> T read(String json, Json.Decoder<T> decoder) {
        return Json.readOwn(json.replace('\'', '"').getBytes(UTF_8), decoder);
    }

    private static String text(Json.Encoder encoder) {
        return Json.text(encoder).replace('"', '\'');
    }
}
