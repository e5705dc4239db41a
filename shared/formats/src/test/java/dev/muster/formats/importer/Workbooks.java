package dev.muster.formats.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small xlsx files, with full control over what is in them. */
public final class Workbooks {
    private static final String OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private Workbooks() {}

    /** A workbook of sheets, each given as the XML of its rows, with the XML inside its shared strings and styles. */
    public static byte[] of(Map<String, String> sheets, String strings, String styles) {
        return of(sheets, strings, styles, "");
    }

    /** The same with the XML of the workbook's settings. */
    static byte[] of(Map<String, String> sheets, String strings, String styles, String settings) {
        Map<String, String> parts = new LinkedHashMap<>();
        StringBuilder list = new StringBuilder();
        StringBuilder links = new StringBuilder();
        sheets.forEach((name, rows) -> {
            int number = parts.size() + 1;
            list.append("<sheet name='%s' sheetId='%d' r:id='r%d'/>".formatted(name, number, number));
            links.append("<Relationship Id='r%d' Type='%s/worksheet' Target='worksheets/sheet%d.xml'/>"
                    .formatted(number, OFFICE, number));
            parts.put(
                    "xl/worksheets/sheet" + number + ".xml",
                    "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
        });
        parts.put(
                "[Content_Types].xml",
                "<Types>" + type("workbook", "sheet.main")
                        + (strings.isEmpty() ? "" : type("sharedStrings", "sharedStrings"))
                        + (styles.isEmpty() ? "" : type("styles", "styles")) + "</Types>");
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='" + OFFICE + "'>" + settings + "<sheets>" + list + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
        if (!strings.isEmpty()) {
            parts.put("xl/sharedStrings.xml", "<sst>" + strings + "</sst>");
        }
        if (!styles.isEmpty()) {
            parts.put("xl/styles.xml", "<styleSheet>" + styles + "</styleSheet>");
        }
        return zip(parts);
    }

    static byte[] of(String rows) {
        return of(Map.of("Sheet1", rows), "", "");
    }

    /** The XML of rows, in which a cell that a spreadsheet would take for a number is stored as one. */
    static String rows(List<List<String>> table) {
        StringBuilder xml = new StringBuilder();
        for (int row = 0; row < table.size(); row++) {
            xml.append("<row r='").append(row + 1).append("'>");
            for (int column = 0; column < table.get(row).size(); column++) {
                String cell = table.get(row).get(column);
                xml.append("<c r='").append((char) ('A' + column)).append(row + 1);
                xml.append(
                        cell.matches("(0|[1-9]\\d*)(\\.\\d+)?")
                                ? "'><v>" + Double.parseDouble(cell) + "</v></c>"
                                : "' t='inlineStr'><is><t>"
                                        + cell.replace("&", "&amp;").replace("<", "&lt;") + "</t></is></c>");
            }
            xml.append("</row>");
        }
        return xml.toString();
    }

    static byte[] zip(Map<String, String> parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(1);
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return bytes.toByteArray();
    }

    private static String type(String part, String type) {
        return "<Override PartName='/xl/" + part + ".xml' ContentType='" + TYPE + type + "+xml'/>";
    }
}
