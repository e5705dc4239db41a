package dev.muster.system.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("unit")
class ArchitectureTest {
    private static final String LIBRARY_API = "dev.muster.core";

    /** Their public classes both call their inner packages and are the types that those work with. */
    private static final String[] FACADES = {LIBRARY_API, "dev.muster.worker.qubo"};

    /** The aim is about twenty. */
    private static final int MOST_CLASSES = 22;

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.muster");

    @Test
    void modulesDependOneWayAndServicesNotOnEachOther() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("bench")
                .definedBy("dev.muster.bench..")
                .layer("cli")
                .definedBy("dev.muster.cli..")
                .layer("coordinator")
                .definedBy("dev.muster.coordinator..")
                .layer("qubo")
                .definedBy("dev.muster.worker.qubo..")
                .layer("gnn")
                .definedBy("dev.muster.worker.gnn..")
                .layer("messaging")
                .definedBy("dev.muster.messaging..")
                .layer("formats")
                .definedBy("dev.muster.formats..")
                .layer("core")
                .definedBy("dev.muster.core..")
                .whereLayer("bench")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("cli")
                .mayOnlyBeAccessedByLayers("bench")
                .whereLayer("coordinator")
                .mayOnlyAccessLayers("messaging", "formats", "core")
                .whereLayer("qubo")
                .mayOnlyAccessLayers("messaging", "formats", "core")
                .whereLayer("gnn")
                .mayOnlyAccessLayers("messaging", "formats", "core")
                .whereLayer("messaging")
                .mayOnlyAccessLayers("formats", "core")
                .whereLayer("formats")
                .mayOnlyAccessLayers("core")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .check(SOURCE);
    }

    @Test
    void innerPackagesFormNoCycle() {
        slices().matching("dev.muster.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAnyPackage(FACADES), alwaysTrue())
                .check(SOURCE);
    }

    @Test
    void noInnerPackageIsAHeap() {
        Map<String, Long> sizes = topLevelClasses()
                .filter(type -> !type.getPackageName().equals(LIBRARY_API))
                .collect(groupingBy(JavaClass::getPackageName, counting()));

        assertThat(sizes)
                .allSatisfy((name, size) ->
                        assertThat(size).as("classes in " + name).isLessThanOrEqualTo(MOST_CLASSES));
    }

    @Test
    void aNameMeansOneClass() {
        Map<String, List<String>> byName =
                topLevelClasses().collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));

        assertThat(byName.values())
                .filteredOn(namesakes -> namesakes.size() > 1)
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "com.google.ortools.., dev.muster.worker.qubo.. dev.muster.bench..",
        "ai.djl.., dev.muster.worker.gnn..",
        "kafka.., dev.muster.cli..",
        "org.rocksdb.., dev.muster.coordinator.."
    })
    void aHeavyLibraryStaysInItsModule(String library, String modules) {
        noClasses()
                .that()
                .resideOutsideOfPackages(modules.split(" ", -1))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(SOURCE);
    }

    @Test
    void coreDoesNoInputOrOutput() {
        classes()
                .that()
                .resideInAPackage("dev.muster.core..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(
                                "dev.muster.core..",
                                "java.lang..",
                                "java.time..",
                                "java.util..",
                                "java.math",
                                "java.text",
                                "java.nio.charset",
                                "org.jspecify..",
                                "")
                        // The standard aliases are a resource.
                        .or(belongToAnyOf(InputStream.class, IOException.class, UncheckedIOException.class)))
                .check(SOURCE);
    }

    @Test
    void solversKnowNothingOfKafka() {
        noClasses()
                .that()
                .resideInAPackage("dev.muster.worker..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(SOURCE);
    }

    @Test
    void nothingUsesJavaSerialization() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\.Object(In|Out)putStream")
                .check(SOURCE);
    }

    @Test
    void everyPackageIsCheckedForNulls() {
        assertThat(SOURCE.stream().map(JavaClass::getPackage).distinct())
                .allSatisfy(source -> assertThat(source.isAnnotatedWith(NullMarked.class))
                        .as(source.getName())
                        .isTrue());
    }

    private static Stream<JavaClass> topLevelClasses() {
        return SOURCE.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
    }
}
