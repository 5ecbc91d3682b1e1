package org.latentpanel.results;

import java.util.List;
import org.latentpanel.data.Member;
import org.latentpanel.exec.Units;

/** A fitted model: the driver's part, and the tables that stay in the partitions while the engine is open. */
public record Fit(FitResult result, Units<Member> members, List<UnitTable> unitTables) {}
