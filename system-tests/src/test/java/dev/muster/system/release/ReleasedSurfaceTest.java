package dev.muster.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Holds this build to what each release offers. See docs/compatibility.md before changing a listing. */
@Tag("unit")
class ReleasedSurfaceTest {
    private static final Path CHECKOUT = Path.of(System.getProperty("muster.root"));

    @TestFactory
    List<DynamicTest> allThatAReleaseOffersIsStillOffered() throws Exception {
        List<Release> releases = Release.all();
        assertThat(releases).isNotEmpty();
        List<DynamicTest> tests = new ArrayList<>();
        BuildListings.of(CHECKOUT).forEach((name, current) -> {
            for (Release release : releases) {
                tests.add(DynamicTest.dynamicTest(release + "/" + name, () -> {
                    assertThat(release.listing(name)).isNotEmpty();
                    assertThat(Listing.breaks(release.listing(name), current))
                            .as("%s of release %s", name, release)
                            .isEmpty();
                }));
            }
        });
        return tests;
    }

    @Test
    void theNextReleaseWillListEveryDocumentedClass() throws IOException {
        String page = Files.readString(CHECKOUT.resolve("docs/library.md"));
        Stream<String> documented = page.substring(page.indexOf("## The API"))
                .lines()
                .filter(line -> line.startsWith("| `"))
                .flatMap(row -> Pattern.compile("`([A-Z]\\w+)")
                        .matcher(row.substring(0, row.indexOf('|', 1)))
                        .results())
                .map(name -> name.group(1));
        assertThat(documented)
                .isNotEmpty()
                .allSatisfy(name -> assertThat(LibraryListing.API).anyMatch(listed -> listed.endsWith("." + name)));
    }
}
