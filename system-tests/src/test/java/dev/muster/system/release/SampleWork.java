package dev.muster.system.release;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Has a server store one of everything, and reads it all back. The people are made up. */
final class SampleWork {
    private static final String WAIT = "?wait=2m";

    /** What does not depend on the machine. Each queued job has one best team; an allocation may have several. */
    private static final Set<String> OUTCOME =
            Set.of("id", "status", "taskId", "team", "value", "poolVersion", "model", "total", "ended", "totalValue");

    private static final String SHOP = "{'id':'shop','skills':['java','sql','figma']}";
    private static final String TASKS = "[" + SHOP + """
            ,{'id':'audit','skills':['java','sql','rust'],'weights':{'sql':2},'required':['sql'],'budget':90,\
            'maxSize':2,'include':['chidi'],'exclude':['dara']},{'id':'feed','skills':['kafka','rust']}]""";

    private record Submission(String route, String key, String body, String location) {}

    private final List<String> stored = new ArrayList<>();
    private final List<String> queued = new ArrayList<>();
    private final List<Submission> keyed = new ArrayList<>();

    /** Pools that are patched, replaced by a snapshot, deleted, and large enough to be stored in parts. */
    void storePools(Api api) {
        send(api, "PUT", "/v1/pools/studio", """
                {'experts':[{'id':'ana','skills':['Java','kafka'],'cost':40,'capacity':2},
                {'id':'bo','skills':['sql'],'cost':25.5},{'id':'chidi','skills':['java'],'cost':31},
                {'id':'dara','skills':['java','kafka','sql'],'cost':73},{'id':'eli','skills':['figma'],'cost':12}],
                'edges':[{'a':'ana','b':'bo','cost':5},{'a':'bo','b':'chidi','cost':3}],'defaultPairCost':20}""");
        send(api, "PUT", "/v1/pools/churn", "{'experts':[{'id':'first','skills':['go'],'cost':9}],'jaccardScale':8}");
        send(api, "PATCH", "/v1/pools/churn", "{'upsert':" + list(300, at -> expert("e" + at, 10)) + "}");
        send(
                api,
                "PUT",
                "/v1/pools/large",
                "{'experts':" + list(3000, at -> expert(longId(at), at < 2 ? at + 1 : 9)) + "}");
        send(api, "PUT", "/v1/pools/unpriced", "{'experts':[{'id':'zoë','skills':['go','c#']}]}");
        send(api, "PUT", "/v1/pools/deleted", "{'experts':[" + expert("gone", 1) + "]}");
        send(api, "DELETE", "/v1/pools/deleted", "");
        send(
                api,
                "PATCH",
                "/v1/pools/studio",
                """
                {'upsert':[{'id':'fen','skills':['figma','rust'],'cost':19},{'id':'bo','skills':['sql'],'cost':22}],
                'remove':['eli'],'upsertEdges':[{'a':'ana','b':'fen','cost':2}],'removeEdges':[{'a':'bo','b':'chidi'}]}
                """,
                "If-Match",
                api.get("/v1/pools/studio").headers().firstValue("ETag").orElseThrow());
        stored.addAll(List.of("/v1/pools", "/v1/pools/studio/experts", "/v1/pools/studio/skills", "/v1/pools/deleted"));
        stored.addAll(List.of("/v1/pools/unpriced/experts", "/v1/pools/churn/experts?limit=3"));
        stored.addAll(List.of("/v1/pools/large/experts?limit=2", "/v1/pools/large/experts?offset=2998"));
    }

    /** Needs both kinds of worker. */
    void finishWork(Api api) {
        String job = finish(api, "/v1/jobs", "finished-job", job("'alternatives':2,'frontier':true"), "done");
        stored.add(job + "/events");
        finish(api, "/v1/jobs", "pairs", job("'objective':'combined-cost','solver':'qubo','penalties':'grid'"), "done");
        finish(api, "/v1/jobs", "infeasible", """
                {'pool':'studio','task':{'skills':['sql'],'required':['sql'],'budget':1}}""", "infeasible");
        finish(api, "/v1/jobs", "failed", job("'solver':'gnn-sim'"), "failed");
        finish(api, "/v1/jobs", "task-model", job("'solver':'gnn','presolve':false,'gnn':{'hiddenSize':6}"), "done");
        finish(api, "/v1/pools/studio/models", "pool-model", "{'gnn':{'maxEpochs':100}}", "done");
        for (String kind : List.of("batches", "allocations")) {
            String path = finish(api, "/v1/" + kind, "finished-" + kind, many("'lambda':60"), "done");
            stored.addAll(List.of(path + "/results", path + "/results?format=csv", path + "/jobs", path + "/loads"));
        }
        JsonNode models = api.get("/v1/models?pool=studio").ok();
        assertThat(models.findValuesAsText("kind")).containsExactlyInAnyOrder("task", "pool");
        stored.add("/v1/models?pool=studio");
        models.get("models")
                .forEach(model -> stored.add("/v1/models/" + model.get("id").asText()));
        // By now this comes after the pool's snapshot.
        send(api, "PATCH", "/v1/pools/churn", "{'remove':['e0','first'],'upsert':[" + expert("last", 4) + "]}");
    }

    /** Needs a server with no workers. None of this work stores a model of the pool studio. */
    void queueWork(Api api) {
        String cancelled = submit(api, "/v1/jobs", "cancelled", job("'seed':1"));
        assertThat(send(api, "DELETE", cancelled, "").get("status").asText()).isEqualTo("cancelled");
        stored.add(cancelled);
        finish(api, "/v1/jobs", "expired", job("'expiresInMs':1"), "failed");

        queue(api, "/v1/jobs", "queued-job", job("'objective':'combined-cost','lambda':80"));
        queue(api, "/v1/jobs", "replay", job("'solver':'gnn-sim'"));
        queue(api, "/v1/jobs", "forward-pass", job("'solver':'gnn-pool','polish':false,'presolve':false"));
        queue(api, "/v1/jobs", "race", """
                {'pool':'churn','task':{'skills':['go']},'solver':'portfolio','timeLimitMs':120000}""");
        queue(api, "/v1/batches", "queued-batch", many("'lambda':70"));
        queue(api, "/v1/allocations", "queued-allocation", many("'maxLoad':1"));
        queue(api, "/v1/pools/unpriced/models", "training", """
                {'objective':'max-k-cover','k':1,'tasks':[{'skills':['go']}],'gnn':{'maxEpochs':3},'presolve':false}""");

        // This is too large for one record, so it travels through the payloads topic.
        String excluded = list(2998, at -> "'" + longId(at + 2) + "'");
        String tasks = list(2, at -> "{'skills':['go'],'include':['" + longId(at) + "'],'exclude':" + excluded + "}");
        String large = "{'pool':'large','timeLimitMs':120000,'tasks':" + tasks + "}";
        queued.add("/v1/allocations/"
                + send(api, "POST", "/v1/allocations", large).get("id").asText());
    }

    /** All that has ended, whole. */
    List<RecordedCall> readStored(Api api) {
        List<RecordedCall> answers = new ArrayList<>();
        stored.forEach(path -> answers.add(RecordedCall.get(api, path)));
        answers.replaceAll(answer -> answer.status() == 200 ? answer : answer.keeping(Set.of("code")));
        return answers;
    }

    /** Waits for the queued work, and then sends everything again under its key. */
    List<RecordedCall> readOutcomes(Api api) {
        List<RecordedCall> answers = new ArrayList<>();
        for (String path : queued) {
            RecordedCall ended = RecordedCall.get(api, path + WAIT);
            assertThat(ended.answer().get("status").asText()).as("%s", ended).isEqualTo("done");
            answers.add(ended.keeping(OUTCOME));
        }
        for (Submission each : keyed) {
            RecordedCall again =
                    RecordedCall.send(api, "POST", each.route, json(each.body), "Idempotency-Key", each.key);
            assertThat(each.location).endsWith("/" + again.answer().get("id").asText());
            // The times tell the old job from a new one under the same id.
            answers.add(again.keeping(
                    queued.contains(each.location)
                            ? Set.of("id", "status", "acceptedAt")
                            : Set.of("id", "status", "acceptedAt", "solveMs")));
        }
        return answers;
    }

    private String finish(Api api, String route, String key, String body, String status) {
        String path = submit(api, route, key, body);
        JsonNode ended = api.get(path + WAIT).ok();
        assertThat(ended.get("status").asText()).as("%s", ended).isEqualTo(status);
        stored.add(path);
        return path;
    }

    private void queue(Api api, String route, String key, String body) {
        String path = submit(api, route, key, body);
        assertThat(api.get(path).ok().get("status").asText()).isEqualTo("queued");
        queued.add(path);
    }

    private String submit(Api api, String route, String key, String body) {
        Api.Reply reply = api.post(route, json(body), "Idempotency-Key", key);
        reply.ok();
        String location = reply.headers().firstValue("Location").orElseThrow();
        keyed.add(new Submission(route, key, body, location));
        return location;
    }

    private static JsonNode send(Api api, String method, String path, String body, String... headers) {
        return api.send(method, path, json(body), headers).ok();
    }

    private static String job(String options) {
        return "{'pool':'studio','task':" + SHOP + ",'timeLimitMs':120000," + options + "}";
    }

    private static String many(String options) {
        return "{'pool':'studio','tasks':" + TASKS + ",'timeLimitMs':120000," + options + "}";
    }

    private static String expert(String id, int fee) {
        return "{'id':'" + id + "','skills':['go'],'cost':" + fee + "}";
    }

    /** Padding makes a message large and leaves the archive small. */
    private static String longId(int number) {
        return "-".repeat(160) + number;
    }

    private static String list(int size, IntFunction<String> item) {
        return IntStream.range(0, size).mapToObj(item).collect(joining(",", "[", "]"));
    }

    private static String json(String singleQuoted) {
        return singleQuoted.replace('\'', '"');
    }
}
