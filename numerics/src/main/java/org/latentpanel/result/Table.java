package org.latentpanel.result;

import java.io.Serializable;
import java.util.List;

/** An output table whose size does not grow with the number of units. Its name is that of its file. */
public record Table(String name, List<Column> columns, List<Line> lines) implements Serializable {}
