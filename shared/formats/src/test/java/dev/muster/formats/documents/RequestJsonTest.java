package dev.muster.formats.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.muster.core.BadInputException;
import dev.muster.core.Edge;
import dev.muster.core.Expert;
import dev.muster.core.GnnOptions;
import dev.muster.core.Objective;
import dev.muster.core.Options;
import dev.muster.core.Patch;
import dev.muster.core.Penalties;
import dev.muster.core.Pool;
import dev.muster.core.SolverName;
import dev.muster.core.Task;
import dev.muster.formats.JobRequest;
import dev.muster.formats.Limits;
import dev.muster.formats.RequestSettings;
import dev.muster.formats.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestJsonTest {
    private static final Limits LIMITS = Limits.DEFAULTS;

    @Test
    void aJobHasTheDocumentedDefaults() {
        assertThat(job("{'pool':'p','task':{'skills':['a'],'budget':null},'k':null}", LIMITS))
                .isEqualTo(new JobRequest(
                        RequestSettings.of("p", Options.builder().explain(true).build()), Task.of("task-1", "a")));
    }

    @Test
    void everyFieldSurvivesWritingAndReading() {
        Options options = Options.builder()
                .objective(Objective.MAX_K_COVER)
                .k(2)
                .lambda(0.5)
                .solver(SolverName.EXACT)
                .timeLimitMs(7)
                .seed(-3)
                .polish(false)
                .presolve(false)
                .alternatives(2)
                .frontier(true)
                .penalties(Penalties.given(1, 2.5))
                .gnn(new GnnOptions(GnnOptions.Preset.PAPER, 1, 2, 0.3, 4.0, 0.5, 6, 7, GnnOptions.Loss.QUBO, true))
                .build();
        RequestSettings request = new RequestSettings("p", options, 3L, 4L, 5);
        List<Task> tasks = List.of(
                Task.builder("007", List.of("a", "b"))
                        .weights(Map.of("a", 2.0))
                        .required(List.of("b"))
                        .budget(1.5)
                        .maxSize(0)
                        .include(List.of("x"))
                        .exclude(List.of("y"))
                        .build(),
                Task.of("u", "é"));
        List<Task> read = new ArrayList<>();
        byte[] body = Json.bytes(out -> RequestJson.writeTasks(out, request, tasks));
        assertThat(Json.<RequestSettings>read(
                        body, LIMITS, parser -> RequestJson.readAllocation(parser, LIMITS, read::add)))
                .isEqualTo(request);
        assertThat(read).isEqualTo(tasks);
    }

    @Test
    void tasksArePassedOnBeforeTheRestIsRead() {
        List<Task> read = new ArrayList<>();
        assertThatThrownBy(() -> batch("{'tasks':[{'skills':['a']},{'skills':['b']}],'pool':", LIMITS, read::add))
                .hasMessageContaining("not valid JSON");
        assertThat(read).map(Task::id).containsExactly("task-1", "task-2");
        assertThat(batch("{'tasks':[{'skills':['a']}],'pool':'p'}", LIMITS, null))
                .isEqualTo(RequestSettings.of("p", Options.DEFAULTS));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{'pool':'p','tasks':[{'skills':['a'],'budgte':1}]}|unknown-field|unknown field tasks[0].budgte; did you mean budget?",
                "{'pool':'p','lamda':null}|unknown-field|did you mean lambda?",
                "{'pool':'p','maxLoad':1}|unknown-field|unknown field maxLoad",
                "{'pool':'p','gnn':{'size':1}}|unknown-field|gnn.size",
                "{'pool':'p','tasks':[{'skills':['a'],'skills':['b']}]}|duplicate-field|tasks[0].skills is given twice",
                "{'pool':'p','tasks':[{'skills':['a',5]}]}|invalid-value|tasks[0].skills[1] must be text, but is 5",
                "{'pool':'p','tasks':[{'skills':'a'}]}|invalid-value|tasks[0].skills must be a list, but is \"a\"",
                "{'pool':'p','tasks':[{'skills':['a'],'budget':-1}]}|invalid-value|tasks[0].budget must be finite and not negative, but is -1",
                "{'pool':'p','tasks':[{'skills':['a'],'weights':{'b':1}}]}|invalid-value|tasks[0]: task \"task-1\": weights names \"b\"",
                "{'pool':'p','lambda':1e999}|invalid-value|lambda must be finite",
                "{'pool':'p','k':1.5}|invalid-value|k must be a whole number, but is 1.5",
                "{'pool':'p','seed':99999999999999999999}|invalid-value|seed must be a whole number of at most 64 bits",
                "{'pool':'p','penalties':[1]}|invalid-value|penalties must be",
                "{'pool':'p','penalties':{'p1':1}}|missing-field|penalties.p2",
                "{'pool':'p','solver':'best'}|unknown-solver|\"best\"",
                "{'pool':'p','tasks':[{'id':1,'skills':['a']},{'id':'1','skills':['a']}]}|duplicate-id|tasks[1]: duplicate task id \"1\"",
                "{'pool':'p','tasks':[{}]}|missing-field|tasks[0].skills",
                "{'pool':'p','tasks':[]}|invalid-value|at least one task",
                "{'pool':'p'}|missing-field|tasks",
                "[]|invalid-value|the document must be an object",
                "{'poll':'p',|invalid-json|not valid JSON",
                "{'pool':'p','tasks':[{'skills':['a']}]} {}|invalid-json|more follows",
                "` `|invalid-json|it is empty"
            })
    void namesWhatIsWrong(String body, String code, String message) {
        BadInputException refusal =
                catchThrowableOfType(BadInputException.class, () -> batch(body, LIMITS, task -> {}));
        assertThat(refusal).hasMessageContaining(message);
        assertThat(refusal.code()).isEqualTo(code);
    }

    @ParameterizedTest
    @CsvSource({"tasks,1", "skills,1", "experts,1", "timeLimitMs,9", "bodyBytes,50", "nesting,3", "textLength,3"})
    void namesTheLimit(String limit, long value) {
        String body =
                "{'pool':'p','timeLimitMs':10,'tasks':[{'skills':['java','b'],'exclude':['x','y']},{'skills':['a']}]}";
        assertThat(batch(body, LIMITS.with(limit, limit.equals("bodyBytes") ? body.length() : value + 1), task -> {})
                        .pool())
                .isEqualTo("p");
        BadInputException refusal =
                catchThrowableOfType(BadInputException.class, () -> batch(body, LIMITS.with(limit, value), task -> {}));
        assertThat(refusal)
                .hasMessageContaining("\"" + limit + "\", which is " + value)
                .matches(fault -> Limits.isExceeded(refusal));
    }

    @Test
    void parametersAreReadAsFields() {
        assertThat(RequestJson.fromParameters(
                        Map.of(
                                "pool",
                                "42",
                                "lambda",
                                "2.5",
                                "polish",
                                "false",
                                "penalties.p1",
                                "1",
                                "penalties.p2",
                                "2"),
                        false,
                        LIMITS))
                .isEqualTo(RequestSettings.of(
                        "42",
                        Options.builder()
                                .lambda(2.5)
                                .polish(false)
                                .penalties(Penalties.given(1, 2))
                                .build()));
    }

    @Test
    void poolsAndPatchesSurviveWritingAndReading() {
        Pool pool = Json.read(
                bytes(
                        "{'edges':[{'a':'x','b':7,'cost':1.5}],'experts':[{'id':'x','skills':['a'],'cost':2,'capacity':3},{'id':7}],'defaultPairCost':9}"),
                LIMITS,
                parser -> PoolJson.read(parser, LIMITS));
        assertThat(Json.bytes(out -> PoolJson.write(out, pool)))
                .isEqualTo(
                        bytes(
                                "{'experts':[{'id':'x','skills':['a'],'cost':2,'capacity':3},{'id':'7','skills':[],'capacity':1}],'edges':[{'a':'x','b':'7','cost':1.5}],'defaultPairCost':9}"));
        Patch patch = new Patch(
                List.of(Expert.of("z", 1, "a")),
                List.of("x"),
                List.of(new Edge("z", "7", 2)),
                List.of(new Patch.Pair("x", "7")));
        assertThat(Json.<Patch>read(
                        Json.bytes(out -> PoolJson.writePatch(out, patch)),
                        LIMITS,
                        parser -> PoolJson.readPatch(parser, LIMITS)))
                .isEqualTo(patch);
        assertThatThrownBy(() -> Json.read(
                        bytes("{'experts':[{'id':'x'},{'id':'x'}]}"), LIMITS, parser -> PoolJson.read(parser, LIMITS)))
                .hasMessage("experts[1]: duplicate expert id \"x\"");
    }

    private static JobRequest job(String body, Limits limits) {
        return Json.read(bytes(body), limits, parser -> RequestJson.readJob(parser, limits));
    }

    private static RequestSettings batch(String body, Limits limits, Consumer<Task> sink) {
        return Json.read(bytes(body), limits, parser -> RequestJson.readBatch(parser, limits, sink));
    }

    private static byte[] bytes(String json) {
        return json.replace('\'', '"').getBytes(UTF_8);
    }
}
