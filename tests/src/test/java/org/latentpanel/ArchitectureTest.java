package org.latentpanel;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.latentpanel.option.Settings;

/** Dependencies point one way. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.latentpanel");

    /** From the top down. A package may use those of its own layer and below. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("cli"),
            List.of("api"),
            List.of("job"),
            List.of("spark", "read", "write", "report", "storage"),
            List.of("simulation"),
            List.of("fitting"),
            List.of("models"),
            List.of("results"),
            List.of("grouping"),
            List.of("statistics"),
            List.of("data"),
            List.of("option", "exec"),
            List.of("linalg"));

    private static String[] packages(List<List<String>> layers) {
        return layers.stream()
                .flatMap(List::stream)
                .map(name -> "org.latentpanel." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void noLayerUsesOneAboveIt() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(layer, LAYERS.size())))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
                    .check(CLASSES);
        }
        slices().matching("org.latentpanel.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theEconometricsKnowNothingOfSparkOrHadoop() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(LAYERS.subList(4, LAYERS.size())))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..")
                .check(CLASSES);
    }

    @Test
    void theApiShowsNoInternalType() {
        var internal = JavaClass.Predicates.resideInAPackage("org.latentpanel..")
                .and(DescribedPredicate.not(JavaClass.Predicates.resideInAPackage("org.latentpanel.api")));
        assertThat(CLASSES.stream()
                        .filter(type -> type.getPackageName().equals("org.latentpanel.api")
                                && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(type -> type.getCodeUnits().stream())
                        .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(method -> method.getAllInvolvedRawTypes().stream()))
                .isNotEmpty()
                .noneMatch(internal);
    }

    @Test
    void everyPackageHasALayer() {
        classes()
                .that()
                .resideOutsideOfPackages("org.latentpanel", "org.latentpanel.shaded..")
                .should()
                .resideInAnyPackage(packages(LAYERS))
                .check(CLASSES);
    }

    @Test
    void noNumericalClassSeesTheSettings() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(LAYERS.subList(LAYERS.indexOf(List.of("models")), LAYERS.size())))
                .and()
                .resideOutsideOfPackage("..option")
                .and()
                .haveNameNotMatching(".*(Options|\\.Model)")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Settings.class)
                .check(CLASSES);
    }

    @Test
    void theSavedFormatHoldsNoInternalType() {
        noClasses()
                .that()
                .haveNameMatching(".*\\.Saved(\\$.*)?")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.latentpanel..")
                        .and(JavaClass.Predicates.resideOutsideOfPackage("..saved")))
                .check(CLASSES);
    }
}
