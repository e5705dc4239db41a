package dev.muster.formats.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.core.Options;
import dev.muster.core.Task;
import dev.muster.formats.Job;
import dev.muster.formats.Limits;
import dev.muster.formats.json.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each document here is as release 0.1.0 writes it. Idempotency fingerprints are taken of such bytes. */
class StoredBytesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id':'t','skills':['java']}",
                "{'id':'t','skills':['java','sql'],'weights':{'sql':2,'java':0.5},'required':['sql'],'budget':1.0E20,'maxSize':0,'include':['ana'],'exclude':['bo']}"
            })
    void aTask(String json) {
        Task task = read(json, parser -> TaskJson.read(parser, Limits.DEFAULTS));
        assertWritten(json, out -> TaskJson.write(out, task));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{'id':'e','skills':[],'capacity':1}", "{'id':'e','skills':['java'],'cost':40,'capacity':0}"})
    void anExpert(String json) {
        Expert expert = read(json, parser -> PoolJson.readExpert(parser, Limits.DEFAULTS));
        assertWritten(json, out -> PoolJson.writeExpert(out, expert));
    }

    @Test
    void options() {
        String json = "{'objective':'linear-cost','lambda':50,'solver':'gnn','timeLimitMs':5000,'seed':0,'polish':true,"
                + "'presolve':true,'alternatives':0,'frontier':false,'explain':false,'penalties':'derived',"
                + "'gnn':{'preset':'paper','hiddenSize':8,'dropout':0.25,'alpha':2,'learningRate':1.0E-4,'loss':'expected','grid':false}}";
        Options options = read(json, parser -> OptionsJson.read(parser, Limits.DEFAULTS));
        assertWritten(json, out -> OptionsJson.write(out, options));
    }

    @Test
    void aJobWithItsExplanationAndReport() {
        String json = "{'id':'j','status':'done','taskId':'t','optimal':false,'solver':'gnn','solveMs':1,"
                + "'explanation':{'members':[{'id':'ana','skills':['a'],'unique':[],'cost':1.5,'valueLost':-2}],"
                + "'missing':[{'skill':'c','holders':2,'expert':'cy','cost':3,'valueChange':-4,'breaks':['budget']},"
                + "{'skill':'d','holders':0,'breaks':[]}]},'penalties':{'mode':'grid','p1':1,'p2':0.5},'epochs':30,"
                + "'lossCurve':[1.0,-0.5],'model':'m','similarity':1,'storedModel':'n','note':'cold'}";
        Job job = read(json, JobJson::read);
        assertWritten(json, out -> JobJson.write(out, job));
    }

    private static <T> T read(String json, Json.Decoder<T> decoder) {
        return Json.readOwn(json.replace('\'', '"').getBytes(UTF_8), decoder);
    }

    private static void assertWritten(String json, Json.Encoder encoder) {
        assertThat(Json.text(encoder)).isEqualTo(json.replace('\'', '"'));
    }
}
