package dev.muster.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.muster.system.harness.Api;
import dev.muster.system.release.SchemaListing.Direction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guard must tell a break from an addition. */
@Tag("unit")
class ComparisonTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SENT | {'properties':{'a':{}}}  | {'properties':{'a':{},'b':{'required':['c']}}}           | false
            SENT | {'properties':{'a':{}}}  | {'properties':{'b':{}}}                                  | true
            SENT | {'properties':{'a':{}}}  | {'properties':{'a':{},'b':{}},'required':['b']}          | true
            SENT | {'required':['a']}       | {'anyOf':[{'required':['a']},{'required':['b']}]}        | false
            READ | {'required':['a']}       | {'required':['a','b']}                                   | false
            READ | {'required':['a']}       | {}                                                       | true
            SENT | {'type':'string'}        | {'oneOf':[{'type':'string'},{'required':['name']}]}      | false
            SENT | {'type':'string'}        | {'$ref':'#/$defs/text','$defs':{'text':{'type':'string'}}} | false
            SENT | {'type':'string'}        | {'type':'number'}                                        | true
            SENT | {'type':'string'}        | {'$ref':'#/a','a':{'oneOf':[{'type':'string'},{'items':{'$ref':'#/a'}}]}} | false
            SENT | {'enum':['a']}           | {'enum':['a','b']}                                       | false
            SENT | {'enum':['a','b']}       | {'enum':['a']}                                           | true
            SENT | {'default':50}           | {'default':60}                                           | true
            SENT | {'type':'number'}        | {'type':'number','maximum':9}                            | true
            """)
    void aChangeToASchema(Direction direction, String before, String after, boolean breaks) {
        var released = SchemaListing.ofMessage("message", json(before), direction);
        var current = SchemaListing.ofMessage("message", json(after), direction);

        assertThat(!Listing.breaks(released, current).isEmpty()).isEqualTo(breaks);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'a':[{'b':1}]} | {'a':[{'b':1.0,'c':2}],'d':3} | false
            {'a':[{'b':1}]} | {'a':[{'b':2}]}               | true
            {'a':[{'b':1}]} | {'a':[{}]}                    | true
            {'a':[{'b':1}]} | {'a':[{'b':1},{'b':1}]}       | true
            {'a':[]}        | {}                            | true
            {'a':1}         | {'a':'1'}                     | true
            """)
    void aChangeToAnAnswer(String before, String after, boolean breaks) {
        assertThat(!RecordedCall.differences("", json(before), json(after)).isEmpty())
                .isEqualTo(breaks);
    }

    private static JsonNode json(String singleQuoted) {
        return Api.parse(singleQuoted.replace('\'', '"'));
    }
}
