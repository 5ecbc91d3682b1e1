package org.latentpanel.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.SparkHome;

/** The three ways in: the archive, a clone, and the Maven artifact. */
class InstallTest {
    private static Run shell(Path folder, String script) {
        return Run.process(new ProcessBuilder("bash", "-ec", script).directory(folder.toFile()))
                .succeeded();
    }

    /** The README's first block of commands. */
    private static String firstCommand() {
        return Scratch.read(Run.ROOT.resolve("README.md")).split("```sh\n|```")[1];
    }

    @Test
    void theArchiveRunsWhereItIsUnpacked() throws IOException {
        Path folder = Files.createDirectory(Scratch.path("with space"));
        Run run = shell(
                folder,
                "unzip -q '" + SparkHome.BUILD + "'/latentpanel-*.zip; cd latentpanel-*; " + firstCommand()
                        + "test -s results/okun/report.html; ./latentpanel fit '" + Run.sample("files/delta-cleaned")
                        + "' --unit u --time t --y y --x x --groups 1");
        assertThat(run.out()).contains("Group 2", "480 observations");
    }

    @Test
    void theLauncherBearsCdpathTheCLocaleAndAJavaThatSparkRefuses() throws IOException {
        Path folder = Files.createDirectory(Scratch.path("launcher"));
        Run run = shell(
                folder, """
            unzip -q '%s'/latentpanel-*.zip; mv latentpanel-* tool
            mkdir -p late/bin; echo 'JAVA_VERSION="25.0.1"' > late/release
            printf '#!/bin/sh\\nexit 9' > late/bin/java; chmod +x late/bin/java
            name=$(printf 'donn\\303\\251es.csv'); cp '%s' "$name"
            export CDPATH=. LC_ALL=C JAVA_HOME=$PWD/late PATH='%s/bin':$PATH
            tool/latentpanel fit "$name" --unit id --time year --y y --x x
            """.formatted(SparkHome.BUILD, Run.sample("tables/base.csv"), System.getProperty("java.home")));
        assertThat(run.out()).contains("Group 2");
    }

    /** The clone gets a version of its own, so that installing it replaces nothing. */
    @Test
    @Tag("long")
    void aCloneRunsTheFirstCommandAndInstallsAnArtifactThatAnotherProjectCanUse() throws IOException {
        assumeTrue(Files.exists(Run.ROOT.resolve(".git")), "This is not a git checkout");
        Path folder = Files.createDirectory(Scratch.path("install"));
        assertThat(shell(
                                folder,
                                "git clone -q '" + Run.ROOT.toUri()
                                        + "' clone; cd clone\nsed -i.old"
                                        + " '1,/<version>/s|<version>.*<|<version>0-install-test<|' pom.xml"
                                        + " */pom.xml\n"
                                        + firstCommand())
                        .out())
                .contains("Group 2");
        Path consumer = Run.ROOT.resolve("examples/java");
        Run run = shell(folder, """
                (cd clone && mvn -B -q -Dmaven.test.skip -Dassembly.skipAssembly -pl spark-job -am install)
                cp -R '%s' app && cd app
                mvn -B -q -Dlatentpanel.version=0-install-test compile dependency:build-classpath -Dmdep.outputFile=path
                java @../clone/conf/jvm.options -Dlog4j2.configurationFile=../clone/conf/log4j2.properties \\
                    -cp "target/classes:$(cat path)" example.Growth ../clone/examples/data/pwt-growth.csv saved
                test -s saved/report.html
                """.formatted(consumer));
        assertThat(run.out()).contains("Group 2", "|fitted");
    }

    @Test
    void javaPythonAndRHaveTheVersionThatTheManualCites() {
        String version = Scratch.read(Run.ROOT.resolve("pom.xml")).split("</?version>")[1];
        for (String file : List.of(
                "python/pyproject.toml",
                "r/DESCRIPTION",
                "README.md",
                "docs/api.md",
                "docs/tutorial.md",
                "docs/upgrading.md",
                "examples/java/pom.xml")) {
            assertThat(Scratch.read(Run.ROOT.resolve(file)))
                    .as(file + ": run ./set-version")
                    .contains(version);
        }
    }
}
