package org.latentpanel;

import java.util.Optional;

/** Bad data or usage. The message names the cause and the way out, and is shown without a stack trace. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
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
}
