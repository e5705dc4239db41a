package dev.muster.formats.importer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.table.Source;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with a column for each skill. The people are made up. */
class MatrixTest {
    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '~',
            value = {
                "Name,go,sql,css / mia,1,1,0 / raj,0,,1 => mia=go+sql raj=css",
                "Login;Crane;Saw;Site / mia;✓;o;North / raj;-;X;South => mia=Crane raj=Saw",
                "Name,Badge,Age,Rate,Crane,Saw,Lathe,Total / mia,7001,41,30,4,0,2,6 / raj,7002,29,20,0,5,1,6 / Total,,,,4,5,3,12 => mia=Crane:4+Lathe:2@30 raj=Lathe+Saw:5@20",
                "Name,Go,SQL / mia,Expert,None / raj,2 - Intermediate,★★★ => mia=Go:4 raj=Go:2+SQL:3",
                "Our team / 1 = No knowledge,2 = Basic,3 = Good / Name,Go,SQL / mia,3,1 / raj,1,2 => mia=Go:3 raj=SQL:2",
                "Name,Go,SQL / mia,A,B / raj,B, /  / Key / B,Beginner / A,Advanced => mia=Go:3+SQL raj=Go",
                "Name,Server,,Web / ,Go,SQL,CSS / mia,x,x, / raj,,,x => mia=Go+SQL raj=CSS",
                "Name,Skills,, / ,Go,SQL,CSS / mia,x,x, / raj,x,,x => mia=Go+SQL raj=Go+CSS",
                ",Go,,SQL, / Name,Level,Interest,Level,Interest / mia,3,1,0,5 / raj,0,4,2,2 => mia=Go:3 raj=SQL:2",
                "Name,Go,Level,SQL,Level / mia,Yes,Advanced,No, / raj,No,,Yes, => mia=Go:3 raj=SQL",
                "Skill,Mia,Raj,Lev / Crane,1,0,2 / Saw,0,3,0 => Mia=Crane Raj=Saw:3 Lev=Crane:2",
                "Area,Skill,Mia Holm,Raj Rao,Remarks / Web,CSS,x,,new / Web,React,,x, / Data,SQL,x,x,core => Mia Holm=CSS+SQL Raj Rao=SQL+React",
                ",Mia Holm,Raj Rao / Go,2,0 / SQL,0,1 => Mia Holm=Go:2 Raj Rao=SQL",
                ",go,sql / mia,1,0 / raj,0,1 => mia=go raj=sql",
                ",crane,saw / mia,1,0 / raj,0,1 => --transpose experts=no -> mia=crane raj=saw",
                "First name,Last name,Rate yourself [Go],Rate yourself [SQL] / Mia,Holm,2,0 / Raj,Rao,0,1 => Mia Holm=Go:2 Raj Rao=SQL",
                "Name,Go,SQL,CSS / mia,Gold,Silver, / raj,Silver,,Gold => --legend experts=Gold=1,Silver=1 -> mia=Go+SQL raj=Go+CSS",
                "Name,Go,SQL / a,1,0 / b,1,0 / c,0,1 / d,0,1 / e,soon,1 => --legend experts=soon=1 -> a=Go b=Go c=SQL d=SQL e=Go+SQL",
                "{`mia`:{`go`:3,`sql`:1},`raj`:{`css`:`Expert`}} => mia=go:3+sql raj=css:4",
                "Row id,Row name,Row title,crane,saw,lathe / 0,mia,Design lead,1.0,0.0,0.0 / 1,mia b,Sales lead,0.0,1.0,0.0 => mia=crane mia b=saw",
                "Name,Languages,Stars,Reviews / mia,`go, sql`,4,2 / raj,css,5,1 => --column experts.skills=Languages -> mia=go+sql raj=css"
            })
    void readsExperts(String text, String expected) {
        assertThat(Rosters.afterSuggestion(importer -> Rosters.brief(importer.pool(PoolFiles.of(Rosters.file(text))))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '~',
            value = {
                "Project,Client,go,sql,css / shop,North,1,3, / site,South,,,1 => shop=go+sql:3 site=css",
                "Project,go,sql / shop,x,x / idle,, => --empty-tasks skip -> shop=go+sql"
            })
    void readsTasks(String text, String expected) {
        assertThat(Rosters.afterSuggestion(importer -> Rosters.brief(importer.tasks(Rosters.file(text)))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Saw:Lathe", "C:D", "Saw,Lathe", "Saw:"})
    void anOptionNamesTheRange(String range) {
        Source file = Rosters.file("Name,Crane,Saw,Lathe / mia,1,2,0 / raj,1,0,1");
        assertThat(Rosters.brief(Samples.importer("matrix", range).pool(PoolFiles.of(file))))
                .isEqualTo("mia=Saw:2 raj=Lathe");
    }

    @Test
    void saysWhatItLeftOut() {
        List<Reading> readings = new ArrayList<>();
        new Importer(ReadOptions.NONE, Limits.DEFAULTS, readings::add)
                .pool(PoolFiles.of(Rosters.file("Name,Badge,Go,SQL / mia,B7,1,0 / raj,B9,0,1 / Total,,1,1")));
        assertThat(readings.get(0).describe())
                .contains("a matrix of 2 skills", "ignored \"Badge\"", "passed over row 4");
    }
}
