package dev.muster.formats.table;

import static dev.muster.core.BadInputException.quote;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.muster.formats.Limits;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Checks a zip before the workbook reader opens it, as that reader trusts sizes and cell addresses.
 *
 * <p>Declared sizes refuse an honest giant at once. Then every part is unpacked and counted, which catches one that lies.
 */
final class XlsxGuard {
    /** A row or a shared string is held whole, and Excel's cells stop at 32,767 characters. */
    private static final long LARGEST_PIECE = 16 << 20;

    private static final int DEEPEST = 256;
    private static final Pattern ADDRESS = Pattern.compile("[A-Z]{1,3}\\d{1,8}");

    private final Limits limits;

    /** Shared strings and styles stay in the heap, at a few times their size. */
    private final long mostHeld = Runtime.getRuntime().maxMemory() / 4;

    private long unpacked;
    private long pieceStart;
    private long held;
    private boolean inTextCell;
    private boolean awaitsResult;
    private boolean calculated = true;

    private XlsxGuard(Limits limits) {
        this.limits = limits;
    }

    /** Returns whether every formula has a saved result. The reader cannot tell an empty result from none. */
    static boolean check(Source source, Limits limits) throws IOException {
        try (SeekableByteChannel channel = source.channel();
                ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).get()) {
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            refuseOtherKinds(parts.stream().map(ZipArchiveEntry::getName).toList());
            XlsxGuard guard = new XlsxGuard(limits);
            if (parts.stream().mapToDouble(ZipArchiveEntry::getSize).sum() > (double) limits.xlsxBytes()) {
                throw guard.tooLarge();
            }
            for (ZipArchiveEntry part : parts) {
                try (InputStream in = guard.new Counted(zip.getInputStream(part))) {
                    guard.checkPart(in);
                }
            }
            return guard.calculated;
        }
    }

    private static void refuseOtherKinds(List<String> names) {
        if (names.contains("xl/workbook.bin")) {
            throw FileDamage.unsupported("a binary Excel workbook (xlsb)");
        }
        if (names.stream().noneMatch(name -> name.regionMatches(true, 0, "xl/", 0, 3))) {
            throw FileDamage.unsupported(
                    names.contains("content.xml")
                            ? "an OpenDocument file (ods or odt)"
                            : names.contains("word/document.xml")
                                    ? "a Word document"
                                    : names.contains("Index/Document.iwa")
                                            ? "an Apple Numbers file"
                                            : "a zip archive with no workbook in it");
        }
    }

    private void checkPart(InputStream in) throws IOException {
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try {
            walk(factory.createXMLStreamReader(in));
        } catch (XMLStreamException notXml) {
            // An image, or a broken part at which the workbook reader will stop too.
            byte[] buffer = new byte[1 << 16];
            do {
                pieceStart = unpacked;
            } while (in.read(buffer) >= 0);
        }
    }

    private void walk(XMLStreamReader xml) throws XMLStreamException {
        int depth = 0;
        int pieceDepth = 0;
        int cells = 0;
        while (xml.hasNext()) {
            int event = xml.next();
            followFormulas(xml);
            if (event == XMLStreamConstants.START_ELEMENT) {
                String name = xml.getLocalName();
                if (++depth > DEEPEST || (name.equals("c") && (++cells > Table.MOST_COLUMNS && pieceDepth > 0))) {
                    throw XlsxFile.damaged("it is wider or deeper than a sheet can be");
                }
                if (name.equals("c")) {
                    checkAddress(xml.getAttributeValue(null, "r"));
                } else if (pieceDepth == 0 && (name.equals("row") || name.equals("si"))) {
                    pieceDepth = depth;
                    cells = 0;
                }
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                boolean pieceEnds = depth-- == pieceDepth;
                if (pieceEnds || pieceDepth == 0) {
                    endPiece(pieceEnds && xml.getLocalName().equals("row"));
                    pieceDepth = 0;
                }
            } else if (event == XMLStreamConstants.DTD) {
                throw XlsxFile.damaged("it declares a document type, which no spreadsheet does");
            }
        }
    }

    private void followFormulas(XMLStreamReader xml) {
        if (xml.isStartElement() && xml.getLocalName().equals("c")) {
            inTextCell = "str".equals(xml.getAttributeValue(null, "t"));
            awaitsResult = false;
        } else if (xml.isEndElement() && xml.getLocalName().equals("f")) {
            awaitsResult = !inTextCell;
        } else if (xml.isEndElement() && xml.getLocalName().equals("c")) {
            calculated &= !awaitsResult;
        } else if (xml.isCharacters()) {
            awaitsResult = false;
        }
    }

    private static void checkAddress(@Nullable String address) {
        if (address != null && !ADDRESS.matcher(address).matches()) {
            throw XlsxFile.damaged("it has a cell at " + quote(address));
        }
    }

    private void endPiece(boolean streamed) {
        held += streamed ? 0 : unpacked - pieceStart;
        pieceStart = unpacked;
        if (held > mostHeld) {
            throw new FileDamage(
                    0,
                    "limit-exceeded",
                    "the workbook's text is past the limit of a quarter of the heap, " + mostHeld
                            + " bytes; save it as CSV");
        }
    }

    private FileDamage tooLarge() {
        return new FileDamage(
                0, Limits.exceeded("the workbook's unpacked size in bytes", "xlsxBytes", limits.xlsxBytes()));
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = in.read(buffer, offset, length);
            unpacked += Math.max(0, read);
            if (unpacked > limits.xlsxBytes()) {
                throw tooLarge();
            }
            if (unpacked - pieceStart > LARGEST_PIECE) {
                throw new FileDamage(
                        0, "limit-exceeded", "one row or cell is past the limit of " + LARGEST_PIECE + " bytes");
            }
            return read;
        }
    }
}
