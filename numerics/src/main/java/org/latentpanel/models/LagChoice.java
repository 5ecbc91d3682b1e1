package org.latentpanel.models;

import java.util.Optional;
import org.latentpanel.data.Panel;

/** A {@link Specification} whose variables depend on a number of lags that the data choose. */
public interface LagChoice {
    /** Empty if the user gave it. */
    Optional<Integer> chooseLags(Panel panel);
}
