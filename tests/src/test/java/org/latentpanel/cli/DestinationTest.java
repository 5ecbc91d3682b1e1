package org.latentpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentpanel.storage.LocalStorage;
import org.latentpanel.storage.Storage;
import org.latentpanel.write.Destination;

class DestinationTest {
    @TempDir
    Path parent;

    private final Storage storage = new LocalStorage();

    private Destination destination() {
        return new Destination(storage, parent.resolve("out").toString(), true, entries -> true);
    }

    @Test
    void aFailureWhileWritingLeavesTheEarlierOutput() {
        destination().publish(path -> storage.create(path + "/first").close());
        assertThatThrownBy(() -> destination().publish(path -> {
                    storage.create(path + "/second").close();
                    throw new IOException("disk full");
                }))
                .hasMessageContaining("disk full");
        assertThat(parent.toFile().list()).containsExactly("out");
        assertThat(parent.resolve("out").toFile().list()).containsExactly("first");
    }

    @Test
    void anOutputSetAsideByARunThatDiedIsPutBack() throws IOException {
        storage.create(parent.resolve(".out.latentpanel-old/first").toString()).close();
        destination();
        assertThat(parent.resolve("out/first")).exists();
    }
}
