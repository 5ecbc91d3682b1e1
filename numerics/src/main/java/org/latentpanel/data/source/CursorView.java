package org.latentpanel.data.source;

import java.util.List;

/** A cursor that shows another's rows with some columns changed. */
public abstract class CursorView implements Cursor {
    protected final Cursor inner;

    protected CursorView(Cursor inner) {
        this.inner = inner;
    }

    @Override
    public boolean next() {
        return inner.next();
    }

    @Override
    public String where() {
        return inner.where();
    }

    @Override
    public List<String> remarks() {
        return inner.remarks();
    }

    @Override
    public boolean isExcluded() {
        return inner.isExcluded();
    }

    @Override
    public String text(int column) {
        return inner.text(column);
    }

    @Override
    public String period(int column) {
        return inner.period(column);
    }

    @Override
    public double number(int column) {
        return inner.number(column);
    }

    @Override
    public void close() {
        inner.close();
    }
}
