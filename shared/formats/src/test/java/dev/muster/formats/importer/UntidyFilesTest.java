package dev.muster.formats.importer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muster.core.BadInputException;
import dev.muster.core.Expert;
import dev.muster.core.Pool;
import dev.muster.core.Vocabulary;
import dev.muster.formats.Limits;
import dev.muster.formats.columns.Reading;
import dev.muster.formats.documents.PoolJson;
import dev.muster.formats.json.Json;
import dev.muster.formats.table.FileProblem;
import dev.muster.formats.table.Source;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rosters and job lists as they are found, each read at once or after one suggestion. The people are made up. */
class UntidyFilesTest {
    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '~',
            value = {
                "id,skills / mia,Go (Advanced);SQL / raj,css:2;go>=4 => mia=Go:3+SQL raj=Go:4+css:2",
                "id,skills / mia,`Go - Expert, SQL (2/5)` => mia=Go:4+SQL:2",
                "id,skills / mia,Office (2016);ISO 9001:2015;PHP (Laravel) => mia=Office (2016)+ISO 9001:2015+PHP (Laravel)",
                "id,skills / mia,`{``Tax``: 9, ``Leases``: ``Expert``}` / raj,`[{'name': 'Tax', 'level': 2}]` => mia=Tax:9+Leases:4 raj=Tax:2",
                "id,skills / mia,`{``Tax``: 2, ``Tax``: 5}` => mia=Tax:5",
                "id,skill,level / mia,go,3 / mia,sql,Beginner / raj,go,none => mia=go:3+sql raj=",
                "id,skills,level / mia,go;sql,Senior => mia=go+sql",
                "id,Skill 1,Level 1,Skill 2,Level 2 / mia,go,3,sql,2 => mia=go:3+sql:2",
                "[{`id`:`mia`,`skills`:[{`name`:`go`,`level`:3,`years`:2},`sql`]},{`id`:`raj`,`skills`:{`css`:2,`go`:false}}] => mia=go:3+sql raj=css:2",
                "[{`id`:`mia`,`skills`:{`server`:[`go`,`sql`],`web`:{`css`:2}}}] => mia=go+sql+css:2",
                "{`mia`:`go, sql`,`raj`:`css`} => mia=go+sql raj=css",
                "{`basics`:{`name`:`Mia Holm`},`work`:[{`name`:`Acme`}],`skills`:[{`name`:`Web`,`keywords`:[`CSS`]}]} => Mia Holm=Web+CSS",
                "[{`user`:{`name`:`mia`},`profile`:{`skills`:[`go`]}}] => mia=go"
            })
    void readsLevelsWhereverTheyAre(String text, String expected) {
        assertThat(Rosters.afterSuggestion(importer -> Rosters.brief(importer.pool(PoolFiles.of(Rosters.file(text))))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '~',
            value = {
                "id,skills,cost / mia,go;sql,30 / raj,css,20 / mia,go;sql,30 => mia=go+sql@30 raj=css@20",
                "name,skills,cost / Mia,go;sql,30 / Mia,css;go,20 => --ids experts=rows -> Mia=go+sql@30 Mia (row 3)=go+css@20",
                "city,skills,cost / Lima,go,30 / Lima,css,20 => --ids experts=rows -> row 2=go@30 row 3=css@20",
                "id,skills,cost / mia,go,Ask us / raj,css,20 / lev,sql, => --unpriced skip -> raj=css@20",
                "id,skills,cost / mia,go,From US$40 / raj,css,€20-30 / lev,sql,N/A => --range experts=high --unpriced skip --currency ignore -> mia=go@40 raj=css@30",
                "id,skills,Rate,Price / mia,go,Gold,30 => mia=go@30",
                "id,skills,Fee / mia,Go SQL Docker,5 / raj,CSS Figma,6 => --separator experts=space -> mia=Go+SQL+Docker@5 raj=CSS+Figma@6",
                "id,skills,Fee / mia,Data Science,5 / raj,SQL Server,6 => mia=Data Science@5 raj=SQL Server@6",
                "id,skills,cost / mia,go;sql,1 / raj,css|go,2 => --separator experts=any -> mia=go+sql@1 raj=go+css@2",
                "Mia's name,Hard skills,Soft skills,Day tariff / mia,go,tact,9 => --column 'experts.id=Mia'\\''s name' --column 'experts.skills=Hard skills' --column 'experts.skills=Soft skills' --column 'experts.cost=Day tariff' -> mia=go+tact@9",
                "id,skills,cost,capacty / mia,go,1,high => --column experts.capacity= -> mia=go@1"
            })
    void settlesAllOfAFilesProblemsAtOnce(String text, String expected) {
        assertThat(Rosters.afterSuggestion(
                        importer -> Rosters.brief(importer.pool(PoolFiles.of(Rosters.file(text)), Fees.NEEDED))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            quoteCharacter = '~',
            value = {
                "Title,Tags / Help,`go, sql` / Help,`css, go` => --ids tasks=rows -> Help=go+sql Help (row 3)=css+go",
                "Title,Skills,Budget / shop,go,N/A / chat,,5 => --empty-tasks skip -> shop=go",
                "id,skills,Level,Topic,Role,From / shop,go,3,a,b,c => shop=go",
                "id,Roles / shop,2 x go => --column tasks.roles=Roles -> shop=",
                "id,roles,to,From / shop,2 x go,2099-01-01,Oslo => --column tasks.roles=roles --column tasks.to=to -> shop=",
                "id,skills / shop,go:3;sql => shop=go:3+sql",
                "{`title`:`shop`,`skills`:[{`name`:`Server side`,`level`:`Senior`,`keywords`:[`Go`]}]} => shop=Go"
            })
    void readsTasks(String text, String expected) {
        assertThat(Rosters.afterSuggestion(importer -> Rosters.brief(importer.tasks(Rosters.file(text)))))
                .isEqualTo(expected);
    }

    @Test
    void aSuggestionIsMadeOnlyIfItSettlesEverything() {
        BadInputException refusal = Samples.refusal(
                () -> Importer.plain().pool(PoolFiles.of(Rosters.file("id,skills,cost / a,x,20-30 / b,x,-5"))));
        assertThat(Suggestion.of(refusal)).isNull();
        assertThat(refusal).hasMessageNotContaining("try:");
        assertThat(Samples.refusal(() -> Importer.plain().pool(PoolFiles.of(Rosters.file("id,Tools,cost / a,git,-5")))))
                .hasMessageContaining(
                        "with --column experts.skills=Tools, this would remain: f, row 2, column \"cost\"");
    }

    @Test
    void aGuessThatWouldReadNonsenseIsNotSuggested() {
        String framework = IntStream.range(0, 12)
                .mapToObj(at -> "step" + at + ",knows thing " + at)
                .collect(joining(" / ", "name,Skill text / ", ""));
        assertThat(Suggestion.of(Samples.refusal(() -> Importer.plain().pool(PoolFiles.of(Rosters.file(framework))))))
                .isNull();
        String scores =
                "[{`id`:`a`,`fit`:{`clarity`:3,`risk`:2,`size`:1}},{`id`:`b`,`fit`:{`clarity`:1,`risk`:2,`size`:3}}]";
        assertThat(Suggestion.of(Samples.refusal(() -> Importer.plain().tasks(Rosters.file(scores)))))
                .isNull();
    }

    @Test
    void aSuggestionIsAlsoAQuery() {
        BadInputException refusal = Samples.refusal(
                () -> Importer.plain().pool(PoolFiles.of(Rosters.file("Hard skills,Soft & fine skills / go,tact"))));
        assertThat(Suggestion.of(refusal).query())
                .isEqualTo(
                        "experts.ids=rows&experts.column.skills=Hard%20skills&experts.column.skills=Soft%20%26%20fine%20skills");
        assertThat(FileProblem.of(refusal)).hasSize(2);
    }

    @Test
    void aFileWithNoFeesSuggestsTheGoalThatNeedsNone() {
        PoolFiles files = PoolFiles.of(Rosters.file("id,skills / mia,go"));
        assertThat(Samples.refusal(() -> Importer.plain().pool(files, Fees.NEEDED)))
                .hasMessageEndingWith("try: --goal coverage");
        assertThat(Importer.plain().pool(files, Fees.ALL_OR_NONE).size()).isOne();
    }

    @Test
    void leavingOutOrPricingIsNeverSilent() {
        String file = "id,skills,cost / mia,go, / raj,go,5";
        assertThat(said(file, "unpriced", "skip"))
                .contains("1 expert", "left out 1 without a cost, the first in row 2");
        assertThat(said(file, "unpriced", "9")).contains("2 experts", "gave a cost of 9 to 1");
        assertThat(said(file)).contains("warning: jobs that count fees will be refused");
        assertThat(said("id,skills / mia,go;sql / mia,go;sql"))
                .contains("1 row repeats an earlier one and counts once");
        assertThat(said("[{`id`:`mia`,`skills`:[{`name`:`go`,`years`:2}]}]")).contains("ignored \"skills.years\"");
    }

    @Test
    void aColumnThatIsNotUsedCannotRefuseTheFile() {
        List<Reading> readings = new ArrayList<>();
        Pool pool = new Importer(ReadOptions.NONE, Limits.DEFAULTS, readings::add)
                .notUsing(Set.of("capacity", "cost"))
                .pool(PoolFiles.of(Rosters.file("id,skills,cost,capacity / mia,go,lots,half")));
        assertThat(Rosters.brief(pool)).isEqualTo("mia=go");
        assertThat(readings.get(0).describe()).contains("left out cost", "left out capacity");
    }

    @Test
    void onlyNamedColumnsBecomeAttributes() {
        PoolFiles files = PoolFiles.of(
                Rosters.file("id,skills,Phone,City,Languages,Time zone / mia,go,555,`Lima, Peru`,`en, es`,-5"));
        assertThat(Importer.plain().pool(files).expert(0).attributes()).isEmpty();
        Pool pool = Samples.importer("attributes", "Languages,utc=Time zone")
                .filteringBy(List.of("city", "absent"))
                .pool(files);
        assertThat(pool.expert(0).attributes())
                .isEqualTo(Map.of("Languages", List.of("en", "es"), "utc", -5.0, "city", "Lima, Peru"));
    }

    @Test
    void thePoolShowsWhatATasksCellsMean() {
        Importer importer = Importer.plain().forPool(Pool.of(Expert.of("mia", 1, "go", "sql", "1", "2", "3")));
        assertThat(Rosters.brief(importer.tasks(Rosters.file("id,skills / shop,go sql"))))
                .isEqualTo("shop=go+sql");
        assertThat(importer.tasks(Rosters.file("id,skills,required / t,2;3,1"))
                        .get(0)
                        .required())
                .containsExactly("1");
    }

    @Test
    void warnsOfAFileThatMayBeMisread() {
        assertThat(said("id,skills / a,1 / b,0")).contains("\nwarning: every skill is a number");
        assertThat(said(IntStream.range(0, 12)
                        .mapToObj(at -> "e" + at + ",note" + at)
                        .collect(joining(" / ", "id,skills / ", ""))))
                .contains("\nwarning: no two rows share a skill");
        assertThat(said("id,skills / a,go / b,sql")).doesNotContain("warning");
        assertThat(MisreadSigns.ofWanted(List.of("go", "x", "y"), Pool.of(Expert.of("a", 1, "go"))))
                .contains("nobody has 2 of the 3");
    }

    @Test
    void optionsAddToTheVocabularyOfADocument() {
        Pool pool = Samples.importer("vocabulary", "standard", "implies", "django=python,web")
                .pool(PoolFiles.of(
                        Rosters.file("{`aliases`:{`dj`:`django`},`experts`:[{`id`:`mia`,`skills`:[`dj`]}]}")));
        Vocabulary expected = new Vocabulary(Map.of("dj", "django"), Map.of("django", List.of("python", "web")), true);
        assertThat(pool.vocabulary()).isEqualTo(expected);
        assertThat(Json.readOwn(
                                Json.bytes(out -> PoolJson.write(out, pool)),
                                parser -> PoolJson.read(parser, Limits.NONE))
                        .vocabulary())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"windows-1251,Дмитрий", "IBM850,josé", "Shift_JIS,やまだ太郎"})
    void suggestsTheCodePage(String charset, String id) {
        PoolFiles files = PoolFiles.of(Source.of("f", ("id,skills\n" + id + ",go").getBytes(Charset.forName(charset))));
        assertThat(Rosters.afterSuggestion(importer -> Rosters.brief(importer.pool(files))))
                .endsWith(charset + " -> " + id + "=go");
    }

    private static String said(String text, String... options) {
        List<Reading> readings = new ArrayList<>();
        Map<String, String> named = options.length == 0 ? Map.of() : Map.of(options[0], options[1]);
        new Importer(ReadOptions.of(named), Limits.DEFAULTS, readings::add).pool(PoolFiles.of(Rosters.file(text)));
        return readings.get(0).describe();
    }
}
