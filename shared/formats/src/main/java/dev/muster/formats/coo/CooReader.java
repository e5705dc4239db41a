package dev.muster.formats.coo;

import static dev.muster.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muster.core.BadInputException;
import dev.muster.core.qubo.Qubo;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads COO text. Repeated terms and both triangles add up, and {@code #} starts a comment. Where dimod skips a line
 * that it cannot read, this refuses the file.
 */
public final class CooReader {
    private static final int LONGEST_LINE = 65_536;
    private static final int MOST_VARIABLES = 5_000_000;
    /** Far enough below overflow that no sum of terms is infinite. */
    private static final double LARGEST_TERM = 1e250;

    private static final Pattern BLANKS = Pattern.compile("[\\h\\f]+");
    private static final Pattern INDEX = Pattern.compile("\\d{1,10}");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Pattern VARTYPE = Pattern.compile("(?i)vartype\\h*+[:=]\\h*+([\\w.-]++)");

    private final String name;
    private final Reader text;
    private final Qubo.Builder qubo = Qubo.builder(0);
    private final Map<Integer, Integer> variables = new LinkedHashMap<>();
    private long lineNumber;
    private boolean afterReturn;
    private boolean declared;
    private boolean spins;

    private CooReader(String name, Reader text) {
        this.name = name;
        this.text = text;
    }

    /**
     * Reads UTF-8 or UTF-16 to the end. A file of spins becomes the QUBO of equal energy, in which 1 stands for +1.
     *
     * @param name what messages call the file
     * @throws BadInputException for a broken line, with its number
     */
    public static CooFile read(String name, InputStream bytes) throws IOException {
        PushbackInputStream in = new PushbackInputStream(bytes, 2);
        byte[] start = in.readNBytes(2);
        in.unread(start);
        return new CooReader(name, new BufferedReader(new InputStreamReader(in, charset(start)))).read();
    }

    /** COO text starts with an ASCII character, so a zero byte gives UTF-16 away even without a byte-order mark. */
    private static Charset charset(byte[] start) {
        if (start.length < 2) {
            return UTF_8;
        }
        if (start[0] == 0 || start[0] == (byte) 0xFE) {
            return UTF_16BE;
        }
        return start[1] == 0 || start[0] == (byte) 0xFF ? UTF_16LE : UTF_8;
    }

    private CooFile read() throws IOException {
        for (String line = nextLine(); line != null; line = nextLine()) {
            int comment = line.indexOf('#');
            String term = BLANKS.matcher(comment < 0 ? line : line.substring(0, comment))
                    .replaceAll(" ")
                    .strip();
            if (!term.isEmpty()) {
                readTerm(term);
            } else if (comment >= 0) {
                readComment(line);
            }
        }
        if (variables.isEmpty() && !declared) {
            throw new BadInputException("invalid-file", name + " has no terms; each line should be like \"0 3 -7.5\"");
        }
        return new CooFile(qubo.build(), List.copyOf(variables.keySet()));
    }

    private void readComment(String line) {
        var vartype = VARTYPE.matcher(line);
        if (!vartype.find()) {
            return;
        }
        String type = vartype.group(1).toUpperCase(Locale.ROOT);
        boolean saysSpins = type.equals("SPIN");
        if (!saysSpins && !type.equals("BINARY")) {
            throw broken("vartype must be BINARY or SPIN, but is " + quote(vartype.group(1)));
        }
        if (saysSpins != spins && (declared || !variables.isEmpty())) {
            throw broken("vartype " + type + " must come once, before the first term");
        }
        declared = true;
        spins = saysSpins;
    }

    private void readTerm(String term) {
        String[] parts = term.split(" ", -1);
        if (parts.length != 3) {
            throw broken("a term is two indices and a number with spaces between, but this is " + quote(term));
        }
        int i = variable(parts[0]);
        int j = variable(parts[1]);
        if (!NUMBER.matcher(parts[2]).matches()) {
            throw broken("the value must be a number such as -7.5, but is " + quote(parts[2]));
        }
        double value = Double.parseDouble(parts[2]);
        if (Math.abs(value) > LARGEST_TERM) {
            throw broken("the value must be from -1e250 to 1e250, but is " + quote(parts[2]));
        }
        if (!spins) {
            qubo.add(i, j, value);
        } else if (i == j) {
            qubo.add(i, i, 2 * value).addOffset(-value);
        } else {
            qubo.add(i, j, 4 * value)
                    .add(i, i, -2 * value)
                    .add(j, j, -2 * value)
                    .addOffset(value);
        }
    }

    private int variable(String index) {
        if (!INDEX.matcher(index).matches() || Long.parseLong(index) > Integer.MAX_VALUE) {
            throw broken("an index must be a whole number from 0 to " + Integer.MAX_VALUE + ", but is " + quote(index));
        }
        int variable = variables.computeIfAbsent(Integer.valueOf(index), unused -> variables.size());
        if (variable == MOST_VARIABLES) {
            throw broken("a file may have at most " + MOST_VARIABLES + " variables");
        }
        return variable;
    }

    /** Unlike {@link BufferedReader#readLine}, this does not fill the heap with a file that has no line ends. */
    private @Nullable String nextLine() throws IOException {
        lineNumber++;
        StringBuilder line = new StringBuilder();
        int next = text.read();
        if (afterReturn && next == '\n') {
            next = text.read();
        }
        for (; next >= 0 && next != '\n' && next != '\r'; next = text.read()) {
            if (line.length() == LONGEST_LINE) {
                throw broken("a line may have at most " + LONGEST_LINE + " characters");
            }
            // Files that were joined have a byte-order mark at each join.
            if (next != '\uFEFF' || !line.isEmpty()) {
                line.append((char) next);
            }
        }
        afterReturn = next == '\r';
        return next < 0 && line.isEmpty() ? null : line.toString();
    }

    private BadInputException broken(String cause) {
        return new BadInputException("invalid-file", name + ", line " + lineNumber + ": " + cause);
    }
}
