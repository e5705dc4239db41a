package dev.muster.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muster.core.BadInputException;
import dev.muster.core.Explanation;
import dev.muster.core.Report;
import dev.muster.formats.table.FileProblem;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BindingTest {
    @Test
    void unknownFieldsArePassedOverAndAMissingListIsEmpty() {
        assertThat(read("{'later':[{}],'missing':[{'skill':'go','cost':null}]}"))
                .isEqualTo(new Explanation(
                        List.of(), List.of(new Explanation.MissingSkill("go", 0, null, null, null, List.of()))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "{'members':[{}]}", "{'members':[null]}", "{'members':[{'id':'a','cost':'1'}]}"})
    void whatTheRecordCannotHoldIsRefused(String json) {
        assertThatThrownBy(() -> read(json)).isInstanceOf(BadInputException.class);
    }

    @Test
    void lossesThatAreNotFiniteAreLeftOut() {
        Report diverged = Report.NONE.withTraining(3, List.of(2.0, Double.NaN, Double.POSITIVE_INFINITY));
        assertThat(Json.text(out -> Binding.write(out, diverged))).isEqualTo("{\"epochs\":3,\"lossCurve\":[2.0]}");
    }

    @Test
    void aProblemOfAWholeFileHasNoRow() {
        assertThat(Json.text(new FileProblem("f", 0, null, null, "c", "d")::write))
                .isEqualTo("{\"file\":\"f\",\"code\":\"c\",\"detail\":\"d\"}");
        assertThat(Json.text(new FileProblem("f", 2, "", "", "c", "d")::write))
                .isEqualTo("{\"file\":\"f\",\"row\":2,\"column\":\"\",\"value\":\"\",\"code\":\"c\",\"detail\":\"d\"}");
    }

    private static Explanation read(String json) {
        return Json.readOwn(json.replace('\'', '"').getBytes(UTF_8), parser -> Binding.read(parser, Explanation.class));
    }
}
