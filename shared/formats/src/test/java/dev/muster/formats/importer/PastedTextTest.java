package dev.muster.formats.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.Expert;
import dev.muster.core.Task;
import dev.muster.formats.Limits;
import dev.muster.formats.table.Source;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What comes along when text is copied from a web page or a chat. */
class PastedTextTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,skills\nana,java\nbo,sql\n",
                "Name,Java,SQL\r\nana,x,\r\nbo,,x\r\n",
                "[{\"id\":\"ana\",\"skills\":[\"java\"]},{\"id\":\"bo\",\"skills\":[\"sql\"]}]\n"
            })
    void aMarkdownFenceIsPassedOver(String text) {
        assertThat(experts("```text\n" + text + "```\n")).hasSize(2).isEqualTo(experts(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\u00a0", "\u202f", "\u3000", "  "})
    void anySpacePartsTheWordsOfAShortForm(String space) {
        assertThat(tasks(space)).isEqualTo(tasks(" "));
        assertThat(tasks(space).get(0).roles().get(0).count()).isEqualTo(2);
    }

    private static List<Expert> experts(String text) {
        return Importer.plain().pool(PoolFiles.of(source(text))).experts().toList();
    }

    private static List<Task> tasks(String space) {
        String row = "t,2 x java>=3 where country=PT,min 1 where senior=true,utc>=0 and utc<=2,java>=4 penalty 5";
        ReadOptions columns = ReadOptions.of(
                Map.of("column.roles", "a", "column.rules", "b", "column.where", "c", "column.prefer", "d"));
        return new Importer(columns, Limits.DEFAULTS, reading -> {})
                .tasks(source("id,a,b,c,d\n" + row.replace(" ", space)));
    }

    private static Source source(String text) {
        return Source.of("pasted.txt", text.getBytes(UTF_8));
    }
}
