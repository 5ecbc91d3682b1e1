package org.latentpanel.result;

import java.util.List;
import org.latentpanel.exec.Units;
import org.latentpanel.panel.Member;

/** A fitted model: the driver's part, and the tables that stay in the partitions while the engine is open. */
public record Fit(FitResult result, Units<Member> members, List<UnitTable> unitTables) {}
