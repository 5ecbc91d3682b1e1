package org.latentpanel.data.sample;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.latentpanel.data.GrossCell;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Tags;
import org.latentpanel.exec.Units;

/**
 * When a panel's cells are screened: in a pass of their own, or on the way, in the pass that reduces each unit.
 *
 * @param panel before any row is dropped
 * @param counted the outcome of a pass of their own
 */
public record Screening(Panel panel, Screen screen, Optional<GrossCells> counted) {
    /** For a fit that drops rows, or that passes over them so often that it should not screen them each time. */
    public static Screening now(Panel panel, Screen screen) {
        Units<List<GrossCell>> found =
                panel.units().map(screen::cells).filter(own -> !own.isEmpty()).cache();
        return new Screening(panel, screen, Optional.of(GrossCells.of(panel, found)));
    }

    public static Screening onTheWay(Panel panel, Screen screen) {
        return new Screening(panel, screen, Optional.empty());
    }

    /** @param marks whether units with a gross cell are not to steer the fit */
    public Panel applyTo(Panel same, boolean marks) {
        Screen own = screen;
        if (counted.isEmpty()) {
            return same.map(series -> own.tag(series, marks));
        }
        int[] suspects = counted.get().suspects();
        return !marks || counted.get().cells() == 0
                ? same
                : same.map(series -> suspects.length == 0
                                || Arrays.binarySearch(suspects, series.id().hashCode()) >= 0
                        ? own.mark(series)
                        : series);
    }

    /** @param tags those that the units had when they were reduced */
    public GrossCells cells(Units<Tags> tags) {
        return counted.orElseGet(() -> GrossCells.of(panel, tags.map(Tags::grossCells)));
    }
}
