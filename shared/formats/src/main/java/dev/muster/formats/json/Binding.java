package dev.muster.formats.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.muster.core.Explanation;
import dev.muster.core.Report;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes records by their components, for what Muster itself wrote and is on no hot path. A user's input goes
 * through {@link Values}, whose refusals are meant for people.
 *
 * <p>It follows the streaming code: null is left out, 85.0 is written 85, and an enum by its {@code toString}. Reading
 * passes over unknown fields and takes a missing list for an empty one. Any other object must be there unless it is
 * {@link Nullable}.
 */
public final class Binding {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .annotationIntrospector(new NullContract())
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
            .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
            .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS, MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .addModule(new SimpleModule()
                    .addSerializer(Double.class, new Amount())
                    .addSerializer(double.class, new Amount()))
            .addMixIn(Report.class, ReportMixin.class)
            .addMixIn(Explanation.class, ExplanationMixin.class)
            .addMixIn(Explanation.MissingSkill.class, ExplanationMixin.class)
            .build();

    private Binding() {}

    public static <R extends Record> R read(JsonParser parser, Class<R> type) throws IOException {
        Values.object(parser);
        return MAPPER.readValue(parser, type);
    }

    public static void write(JsonGenerator generator, Record value) throws IOException {
        MAPPER.writeValue(generator, value);
    }

    /** Writes the components into an open object. */
    public static void writeFields(JsonGenerator generator, Record value) throws IOException {
        SerializerProvider provider = MAPPER.getSerializerProviderInstance();
        provider.findValueSerializer(value.getClass())
                .unwrappingSerializer(NameTransformer.NOP)
                .serialize(value, generator, provider);
    }

    private static final class Amount extends JsonSerializer<Double> {
        @Override
        public void serialize(Double amount, JsonGenerator generator, SerializerProvider unused) throws IOException {
            Values.writeNumber(generator, amount);
        }
    }

    /** Holds what is read to the record's own marks of what may be null. */
    private static final class NullContract extends JacksonAnnotationIntrospector {
        private static final long serialVersionUID = 1;

        @Override
        public JsonSetter.Value findSetterInfo(Annotated member) {
            if (member instanceof AnnotatedParameter parameter
                    && parameter.getDeclaringClass().isRecord()) {
                RecordComponent[] components = parameter.getDeclaringClass().getRecordComponents();
                if (parameter.getOwner().getParameterCount() == components.length) {
                    return nulls(components[parameter.getIndex()]);
                }
            }
            return super.findSetterInfo(member);
        }

        private static JsonSetter.Value nulls(RecordComponent component) {
            Class<?> type = component.getType();
            if (type.isPrimitive() || component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                return JsonSetter.Value.empty();
            }
            return JsonSetter.Value.construct(
                    type == List.class || type == Map.class ? Nulls.AS_EMPTY : Nulls.FAIL, Nulls.FAIL);
        }
    }

    /** Stands in for annotations on {@link Report}, as core does not know Jackson. */
    interface ReportMixin {
        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        @JsonSerialize(using = LossCurve.class)
        List<Double> lossCurve();
    }

    /** These came after the first release, so an explanation that has no use for them does not mention them. */
    interface ExplanationMixin {
        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        List<Explanation.OpenRole> roles();

        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        List<Explanation.Unavailable> unavailable();

        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        List<String> didYouMean();

        @JsonInclude(JsonInclude.Include.NON_DEFAULT)
        boolean cutShort();
    }

    /** A training that diverged has losses which JSON cannot hold. */
    static final class LossCurve extends JsonSerializer<List<Double>> {
        @Override
        public boolean isEmpty(SerializerProvider unused, List<Double> losses) {
            return losses.isEmpty();
        }

        @Override
        public void serialize(List<Double> losses, JsonGenerator generator, SerializerProvider unused)
                throws IOException {
            double[] finite = losses.stream()
                    .mapToDouble(Double::doubleValue)
                    .filter(Double::isFinite)
                    .toArray();
            generator.writeArray(finite, 0, finite.length);
        }
    }
}
