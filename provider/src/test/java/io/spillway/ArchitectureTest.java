package io.spillway;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.Architectures;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.spillway.provider.manager.Managers;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("io.spillway");

  @Test
  void arrowsNeverPointBack() {
    Architectures.layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("provider")
        .definedBy("io.spillway", "io.spillway.spi", "io.spillway.provider..")
        .layer("tiers")
        .definedBy("io.spillway.tiers..")
        .layer("navy")
        .definedBy("io.spillway.navy..")
        .layer("device")
        .definedBy("io.spillway.device..")
        .whereLayer("provider")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("tiers")
        .mayOnlyBeAccessedByLayers("provider")
        .whereLayer("navy")
        .mayOnlyBeAccessedByLayers("provider", "tiers")
        .ensureAllClassesAreContainedInArchitecture()
        .check(MAIN);
  }

  @Test
  void onlyTheProviderKnowsJCache() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage("io.spillway.tiers..", "io.spillway.navy..", "io.spillway.device..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("javax.cache..")
        .check(MAIN);
  }

  @Test
  void packagesHaveNoCycles() {
    SlicesRuleDefinition.slices()
        .matching("io.(**)")
        .should()
        .beFreeOfCycles()
        // The public entry point has to reach the implementation of the public interfaces.
        .ignoreDependency(SpillwayCachingProvider.class, Managers.class)
        .check(MAIN);
  }

  @Test
  void publicApi_showsNothingInternal() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage("io.spillway", "io.spillway.spi")
        .and()
        .doNotBelongToAnyOf(SpillwayCachingProvider.class)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.spillway.provider..",
            "io.spillway.tiers..",
            "io.spillway.navy..",
            "io.spillway.device..")
        .check(MAIN);
  }
}
