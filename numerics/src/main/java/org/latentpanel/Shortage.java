package org.latentpanel;

/** Internal. What the data lack in a refusal to which a caller may be able to add advice. */
public enum Shortage {
    PERIODS,
    /** A variable is absorbed by the effects, or collinear with others. */
    VARIATION;

    public InputException refusal(String message) {
        return new InputException(message, this);
    }

    public boolean caused(InputException refusal) {
        return refusal.isDueTo(this);
    }
}
