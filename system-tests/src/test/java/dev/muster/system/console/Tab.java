package dev.muster.system.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import dev.muster.system.harness.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** A browser tab on the console. Closing it fails if it met an error, an alert or a request to another host. */
final class Tab implements AutoCloseable {
    /** Finds where on the screen a plot has drawn a point. */
    private static final String POINT = """
            (element, [name, index]) => {
              const plot = echarts.getInstanceByDom(element);
              const { series } = plot.getOption();
              const seriesIndex = Math.max(0, series.findIndex((each) => each.name === name));
              const point = series[seriesIndex].data[index];
              return plot.convertToPixel({ seriesIndex }, point.value ?? point);
            }""";

    final Page page;
    private final BrowserContext context;
    private final String origin;
    private final List<String> faults = new ArrayList<>();

    Tab(BrowserContext context, String origin) {
        this.context = context;
        this.origin = origin;
        context.setDefaultTimeout((double) Wait.LIMIT.toMillis());
        PlaywrightAssertions.setDefaultAssertionTimeout((double) Wait.LIMIT.toMillis());
        context.onRequest(request -> {
            if (!request.url().replaceFirst("^blob:", "").startsWith(origin + "/")) {
                faults.add("request to " + request.url());
            }
        });
        page = context.newPage();
        page.onPageError(faults::add);
        page.onConsoleMessage(message -> {
            // Busy cores may turn a preview away. The page then sends a job, and only the browser logs the status.
            boolean isBusy = message.text().contains("status of 429")
                    && message.location().contains("/v1/previews");
            if (message.type().equals("error") && !isBusy) {
                faults.add(message.text());
            }
        });
        page.onDialog(dialog -> {
            faults.add("dialog " + dialog.message());
            dialog.dismiss();
        });
    }

    /** @param address such as {@code pools/acme} */
    void open(String address) {
        page.navigate(origin + "/#/" + address);
    }

    Locator button(String name) {
        return byRole(AriaRole.BUTTON, name);
    }

    Locator link(String name) {
        return byRole(AriaRole.LINK, name);
    }

    Locator heading(String name) {
        return byRole(AriaRole.HEADING, name);
    }

    Locator card(String title) {
        return byRole(AriaRole.REGION, title);
    }

    Locator group(String name) {
        return byRole(AriaRole.GROUP, name);
    }

    Locator field(String label) {
        return page.getByLabel(label, new Page.GetByLabelOptions().setExact(true));
    }

    /** The members of the team that Match shows. */
    Locator members() {
        return page.locator(".grid tbody th");
    }

    void choose(String label, String fileName, String csv) {
        choose(label, new FilePayload(fileName, "text/csv", csv.getBytes(UTF_8)));
    }

    void choose(String label, FilePayload file) {
        field(label).setInputFiles(file);
    }

    /** Moves the mouse onto a point of the card's plot, in the series of that name or else the first. */
    void pointAt(Locator card, String series, int index) {
        card.locator("canvas").waitFor();
        Locator plot = card.locator(".chart");
        List<?> place = (List<?>) plot.evaluate(POINT, List.of(series, index));
        plot.hover(new Locator.HoverOptions()
                .setPosition(((Number) place.get(0)).doubleValue(), ((Number) place.get(1)).doubleValue()));
    }

    /** The text of the file that the button downloads. */
    String download(String button) throws IOException {
        return Files.readString(
                page.waitForDownload(() -> button(button).click()).path());
    }

    /** Waits for an error that the test has caused on purpose, and strikes it off. */
    void expectError(String text) {
        page.waitForCondition(() -> faults.stream().anyMatch(fault -> fault.contains(text)));
        faults.removeIf(fault -> fault.contains(text));
    }

    private Locator byRole(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    @Override
    public void close() {
        context.close();
        assertThat(faults).as("errors, alerts and requests to other hosts").isEmpty();
    }
}
