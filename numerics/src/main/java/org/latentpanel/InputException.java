package org.latentpanel;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bad data or usage. The message names the cause and the way out, and is shown without a stack trace. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final @Nullable Shortage shortage;

    public InputException(String message) {
        this(message, null);
    }

    InputException(String message, @Nullable Shortage shortage) {
        super(message);
        this.shortage = shortage;
    }

    boolean isDueTo(Shortage kind) {
        return shortage == kind;
    }

    /** The input error that an engine wrapped on its way out of a task, if there is one. */
    public static Optional<InputException> behind(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof InputException input) {
                return Optional.of(input);
            }
        }
        return Optional.empty();
    }

    /** Does the work, and throws such an error as itself. */
    public static <T> T unwrapping(Supplier<T> work) {
        try {
            return work.get();
        } catch (Exception failure) {
            // Spark throws checked exceptions that Java's compiler does not see coming.
            Optional<InputException> input = behind(failure);
            if (input.isPresent()) {
                throw input.get();
            }
            throw failure;
        }
    }
}
