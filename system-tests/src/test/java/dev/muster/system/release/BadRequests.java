package dev.muster.system.release;

import dev.muster.system.harness.Api;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Brings out each error code that a request to the {@link SampleWork sample's} server can. None changes anything. */
final class BadRequests {
    private static final Set<String> STABLE = Set.of("status", "code", "problems", "row", "column");

    private final Api api;
    private final List<RecordedCall> refusals = new ArrayList<>();

    private BadRequests(Api api) {
        this.api = api;
    }

    static List<RecordedCall> sendAll(Api api) {
        BadRequests requests = new BadRequests(api);
        requests.routes();
        requests.jobs();
        requests.pools();
        requests.files();
        return requests.refusals;
    }

    private void routes() {
        for (String kind : List.of("pools", "jobs", "batches", "allocations", "models")) {
            send("GET", "/v1/" + kind + "/none", "");
        }
        send("GET", "/v1/no-such-route", "");
        send("PUT", "/v1/jobs", "");
        send("POST", "/v1/jobs", "{}", "Origin", "http://elsewhere.invalid");
    }

    private void jobs() {
        send("POST", "/v1/jobs", "{");
        send("POST", "/v1/jobs", "{'pool':'studio'}");
        send("POST", "/v1/jobs", "{'pool':'studio','task':{'skills':['go'],'include':['nobody']}}");
        send("POST", "/v1/jobs", "{'pool':'unpriced','task':{'skills':['go']}}");
        send("POST", "/v1/jobs", "{'pool':'unpriced','objective':'graph-cost','task':{'skills':['go']}}");
        for (String options : List.of(
                "'lambda':-1",
                "'lambda':1,'lambda':2",
                "'lamda':1",
                "'solver':'none'",
                "'objective':'none'",
                "'solver':'gnn','objective':'diameter-cost'",
                "'timeLimitMs':999999999999",
                "'minPoolVersion':999999")) {
            send("POST", "/v1/jobs", "{'pool':'studio','task':{'skills':['go']}," + options + "}");
        }
        send("POST", "/v1/jobs", "{'pool':'studio','task':{'skills':['go']}}", "Idempotency-Key", "finished-job");
    }

    private void pools() {
        send("PATCH", "/v1/pools/studio", "{'remove':['ana']}", "If-Match", "\"0\"");
        send("PATCH", "/v1/pools/studio", "{}", "Content-Encoding", "compress");
        send("PUT", "/v1/pools/refused", "{'experts':[{'id':'a'},{'id':'a'}]}");
        send("PUT", "/v1/pools/refused", """
                {'experts':[{'id':'a'},{'id':'b'}],'edges':[{'a':'a','b':'b','cost':1},{'a':'b','b':'a','cost':2}]}""");
        send("PUT", "/v1/pools/refused", "--edge\r\nContent-", "Content-Type", "multipart/form-data; boundary=edge");
    }

    private void files() {
        for (String file : List.of(
                "id,cost\nana,1\n",
                "id,skills,cost\nana,go,-5\n",
                "id,skills,cost,cost\nana,go,1,2\n",
                "id;skills;cost\nana;go;1,250\n",
                "id,skills,cost\nana,go;sql,1\nbo,go|sql,2\n",
                "id,skills,cost\nana,go,5 USD\nbo,go,5 EUR\n",
                "id,skills\nana,'go\n",
                "%PDF-1.7\n")) {
            send("PUT", "/v1/pools/refused", file, "Content-Type", "text/csv");
        }
        send("PUT", "/v1/pools/refused?encoding=ascii", "id,skills\nzoë,go\n", "Content-Type", "text/csv");
    }

    private void send(String method, String path, String body, String... headers) {
        RecordedCall refusal = RecordedCall.send(api, method, path, body.replace('\'', '"'), headers);
        if (refusal.status() / 100 != 4) {
            throw new AssertionError("not refused: " + refusal);
        }
        refusals.add(refusal.keeping(STABLE));
    }
}
