package dev.muster.messaging.models;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.core.Objective;
import dev.muster.messaging.models.ModelInfo.Kind;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModelIndexTest {
    private static final Objective LINEAR = Objective.LINEAR_COST;

    @Test
    void findsTheSameNearestTaskAsAScan() {
        Random random = new Random(1);
        ModelIndex index = new ModelIndex(40);
        for (int number = 0; number < 200; number++) {
            index.add(model("m" + number, number % 3 == 0 ? "other" : "acme", "t" + number, skills(random)));
            List<String> asked = skills(random);
            StoredModel expected = null;
            double best = 0;
            for (StoredModel model : index.list("acme", LINEAR, Kind.TASK)) {
                List<String> own = model.info().skills();
                double both = (double) own.stream().filter(asked::contains).count();
                double similarity = both / (own.size() + asked.size() - both);
                if (similarity > 0 && similarity >= best) {
                    best = similarity;
                    expected = model;
                }
            }
            assertThat(index.nearest("acme", LINEAR, asked, model -> true).orElse(null))
                    .isEqualTo(expected == null ? null : new ModelIndex.Nearest(expected, best));
        }
        assertThat(index.size()).isEqualTo(40);
        assertThat(index.nearest("acme", Objective.GRAPH_COST, List.of("s1"), model -> true))
                .isEmpty();
    }

    @Test
    void theOldestTaskModelGoesAndPoolModelsOnlyOnceTheyFillHalf() {
        ModelIndex index = new ModelIndex(3);
        index.add(model("pool", "acme", null, List.of()));
        index.add(model("a", "acme", "a", List.of("x")));
        index.add(model("b", "acme", "b", List.of("x")));

        assertThat(index.add(model("c", "acme", "c", List.of("x")))).containsExactly("a");
        assertThat(index.add(model("second", "p2", null, List.of()))).containsExactly("b");
        assertThat(index.add(model("third", "p3", null, List.of()))).containsExactly("pool");
        assertThat(index.evicted()).isEqualTo(3);
        assertThat(index.bytes())
                .isEqualTo(index.list().stream().mapToLong(StoredModel::bytes).sum());
    }

    @Test
    void bytesAreBoundedToo() {
        ModelIndex index = new ModelIndex(100);
        float[] weights = new float[6 << 20];
        for (int number = 0; number < 10; number++) {
            ModelInfo info =
                    model("m" + number, "acme", "t" + number, List.of("x")).info();
            index.add(new StoredModel(info, 1, 1, List.of(), List.of(), new float[0], weights));
        }
        assertThat(index.bytes()).isLessThanOrEqualTo(ModelIndex.MOST_BYTES);
        assertThat(index.size()).isEqualTo(5);
    }

    @Test
    void aModelReplacesTheLastOfTheSameTaskAndIsNotAddedTwice() {
        ModelIndex index = new ModelIndex(10);
        index.add(model("old", "acme", "t", List.of("x", "y")));
        StoredModel newer = model("new", "acme", "t", List.of("y", "x"));

        assertThat(index.add(newer)).containsExactly("old");
        assertThat(index.add(newer)).isEmpty();
        assertThat(index.list()).containsExactly(newer);
    }

    @Test
    void theFormatKeepsEverything() throws IOException {
        for (StoredModel model :
                List.of(model("m", "acmé", "007", List.of("x")), model("p", "acme", null, List.of()))) {
            assertThat(ModelFormat.decode(ModelFormat.header(), ModelFormat.body(model)))
                    .usingRecursiveComparison()
                    .isEqualTo(model);
        }
    }

    @Test
    void theDescriptionIsWrittenAsInFormatOne() {
        assertThat(new String(ModelFormat.body(model("m", "acmé😀", "t", List.of("x"))), UTF_8).replace('"', '\''))
                .contains("{'id':'m','kind':'task','formatVersion':1,'pool':'acmé😀','poolVersion':7,"
                        + "'objective':'linear-cost','lambda':50.0,'k':0,'taskId':'t','skills':['x'],'team':['bo'],"
                        + "'value':85.5,'epochs':2,'createdAt':'1970-01-01T00:00:00Z','embeddingSize':2,'hiddenSize':3,"
                        + "'bytes':881,'lossCurve':[3.5,1.0],'embeddedExperts':['ana','bo'],'embeddedSkills':['x']}");
        assertThat(new String(ModelFormat.body(model("p", "acme", null, List.of())), UTF_8))
                .doesNotContain("taskId", "value");
    }

    @Test
    void aDescriptionWithNoIdIsRefused() {
        byte[] body = ModelFormat.body(model("m", "acme", "t", List.of("x")));
        body[Integer.BYTES + "{\"".length()] = 'x';

        assertThatThrownBy(() -> ModelFormat.decode(ModelFormat.header(), body)).isInstanceOf(IOException.class);
    }

    @Test
    void theFormatRefusesWhatItCannotUse() {
        StoredModel model = model("m", "acme", "t", List.of("x"));
        byte[] body = ModelFormat.body(model);
        assertThatThrownBy(() -> ModelFormat.decode("{\"formatVersion\":2}".getBytes(UTF_8), body))
                .hasMessageContaining("format version is 2");
        IntStream.range(0, body.length - Float.BYTES * model.weights().length)
                .forEach(length -> assertThatThrownBy(
                                () -> ModelFormat.decode(ModelFormat.header(), Arrays.copyOf(body, length)))
                        .isInstanceOf(IOException.class));
        model.weights()[0] = Float.NaN;
        assertThatThrownBy(() -> ModelFormat.decode(ModelFormat.header(), ModelFormat.body(model)))
                .hasMessageContaining("not finite");
    }

    @Test
    void theDetailGivesEachNodeItsOwnRowAndMarksTheTeamAndTheTask() {
        JsonNode embeddings =
                ModelJson.detail(model("m", "acme", "t", List.of("x"))).get("embeddings");

        assertThat(embeddings.toString())
                .isEqualTo("{'experts':[{'id':'ana','inTeam':false,'vector':[1.0,2.0]},"
                        .concat("{'id':'bo','inTeam':true,'vector':[3.0,4.0]}],")
                        .concat("'skills':[{'id':'x','inTask':true,'vector':[5.0,6.0]}]}")
                        .replace('\'', '"'));
    }

    private static List<String> skills(Random random) {
        return random.ints(0, 30)
                .distinct()
                .limit(1 + random.nextInt(4))
                .mapToObj(skill -> "s" + skill)
                .toList();
    }

    private static StoredModel model(String id, String pool, String taskId, List<String> skills) {
        Kind kind = taskId == null ? Kind.POOL : Kind.TASK;
        Double value = taskId == null ? null : 85.5;
        ModelInfo info = new ModelInfo(
                id,
                kind,
                pool,
                7,
                LINEAR,
                50,
                0,
                taskId,
                skills,
                List.of("bo"),
                value,
                2,
                List.of(3.5, 1.0),
                Instant.EPOCH);
        return new StoredModel(
                info, 2, 3, List.of("ana", "bo"), List.of("x"), new float[] {1, 2, 3, 4, 5, 6}, new float[] {0.5f, -1});
    }
}
