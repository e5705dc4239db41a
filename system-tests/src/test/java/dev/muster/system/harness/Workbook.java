package dev.muster.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The smallest xlsx that holds a table. */
public final class Workbook {
    public static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    private static final String SCHEMAS = "http://schemas.openxmlformats.org/";
    private static final String RELATION = SCHEMAS + "officeDocument/2006/relationships";
    private static final String MAIN = " xmlns='" + SCHEMAS + "spreadsheetml/2006/main'";

    private Workbook() {}

    public static BodyPublisher of(String csv) {
        return BodyPublishers.ofByteArray(bytes(csv));
    }

    public static byte[] bytes(String csv) {
        Map<String, String> files = Map.of(
                "[Content_Types].xml",
                "<Types xmlns='" + SCHEMAS
                        + "package/2006/content-types'><Override PartName='/xl/workbook.xml' ContentType='" + TYPE
                        + ".main+xml'/><Override PartName='/xl/styles.xml' ContentType='"
                        + TYPE.replace(".sheet", ".styles+xml") + "'/></Types>",
                "xl/styles.xml",
                "<styleSheet" + MAIN + "/>",
                "xl/workbook.xml",
                "<workbook" + MAIN + " xmlns:r='" + RELATION
                        + "'><sheets><sheet name='One' sheetId='1' r:id='r1'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='" + SCHEMAS + "package/2006/relationships'><Relationship Id='r1' Type='"
                        + RELATION + "/worksheet' Target='worksheets/sheet1.xml'/></Relationships>",
                "xl/worksheets/sheet1.xml",
                "<worksheet" + MAIN + "><sheetData>" + rows(csv) + "</sheetData></worksheet>");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue().getBytes(UTF_8));
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }

    private static String rows(String csv) {
        StringBuilder rows = new StringBuilder();
        int row = 0;
        for (String line : csv.lines().toList()) {
            rows.append("<row r='").append(++row).append("'>");
            char column = 'A';
            for (String cell : line.split(",", -1)) {
                rows.append("<c r='" + column++ + row + "' t='inlineStr'><is><t>"
                        + cell.replace("&", "&amp;").replace("<", "&lt;") + "</t></is></c>");
            }
            rows.append("</row>");
        }
        return rows.toString();
    }
}
