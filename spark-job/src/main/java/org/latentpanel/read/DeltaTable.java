package org.latentpanel.read;

import io.delta.kernel.Table;
import io.delta.kernel.data.FilteredColumnarBatch;
import io.delta.kernel.defaults.engine.DefaultEngine;
import io.delta.kernel.internal.InternalScanFileUtils;
import io.delta.kernel.internal.SnapshotImpl;
import io.delta.kernel.internal.actions.DeletionVectorDescriptor;
import io.delta.kernel.internal.deletionvectors.DeletionVectorUtils;
import io.delta.kernel.internal.util.ColumnMapping;
import io.delta.kernel.utils.CloseableIterator;
import io.delta.kernel.utils.FileStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.storage.Storage;

/**
 * The live files of a Delta table. Delta Kernel replays the log, and our own reader then reads the files as it does any
 * Parquet. Kernel's classes load only when a folder has a log.
 */
final class DeltaTable {
    static final String FOLDER = "_delta_log";

    private DeltaTable() {}

    static List<Part> parts(Storage storage, String table) throws IOException {
        try {
            return read(DefaultEngine.create(storage.configuration()), storage.absolute(table), table);
        } catch (IOException | RuntimeException e) {
            throw InputException.behind(e)
                    .orElseGet(() -> TableFormats.refusal(
                            table,
                            "a Delta table whose log cannot be read ("
                                    + Text.printable(Text.firstLine(String.valueOf(e.getMessage()))) + ")",
                            "delta"));
        }
    }

    private static List<Part> read(io.delta.kernel.engine.Engine kernel, String absolute, String table)
            throws IOException {
        Table located = Table.forPath(kernel, absolute);
        var snapshot = (SnapshotImpl) located.getLatestSnapshot(kernel);
        String root = snapshot.getDataPath() + "/";
        String mode = snapshot.getMetadata()
                .getConfiguration()
                .getOrDefault(ColumnMapping.COLUMN_MAPPING_MODE_KEY, "none")
                .toLowerCase(Locale.ROOT);
        List<DeltaFile.Field> fields = Lists.map(
                snapshot.getSchema().fields(),
                field -> new DeltaFile.Field(
                        field.getName(),
                        mode.equals("none") ? field.getName() : ColumnMapping.getPhysicalName(field),
                        mode.equals("id") ? ColumnMapping.getColumnId(field) : -1));
        List<Part> parts = new ArrayList<>();
        try (CloseableIterator<FilteredColumnarBatch> batches =
                snapshot.getScanBuilder().build().getScanFiles(kernel)) {
            while (batches.hasNext()) {
                try (CloseableIterator<io.delta.kernel.data.Row> files =
                        batches.next().getRows()) {
                    while (files.hasNext()) {
                        io.delta.kernel.data.Row file = files.next();
                        FileStatus status = InternalScanFileUtils.getAddFileStatus(file);
                        if (!status.getPath().startsWith(root)
                                || status.getPath().contains("/../")) {
                            throw TableFormats.refusal(table, "a Delta table with files outside its folder", "delta");
                        }
                        String name = status.getPath().substring(root.length());
                        DeletionVectorDescriptor deletions =
                                InternalScanFileUtils.getDeletionVectorDescriptorFromRow(file);
                        long[] deleted = deletions == null ? new long[0] : deleted(kernel, snapshot, deletions);
                        parts.add(new Part(
                                table + "/" + name,
                                name,
                                status.getSize(),
                                0,
                                keys(fields, InternalScanFileUtils.getPartitionValues(file)),
                                new DeltaFile(fields, deleted)));
                    }
                }
            }
        }
        parts.sort(Comparator.comparing(Part::name));
        return parts;
    }

    /** Kernel 4.0.1 knows an inline vector only if its storage type is the very string of its own constant. */
    private static long[] deleted(
            io.delta.kernel.engine.Engine kernel, SnapshotImpl snapshot, DeletionVectorDescriptor found) {
        var same = new DeletionVectorDescriptor(
                found.getStorageType().intern(),
                found.getPathOrInlineDv(),
                found.getOffset(),
                found.getSizeInBytes(),
                found.getCardinality());
        return DeletionVectorUtils.loadNewDvAndBitmap(
                        kernel, snapshot.getDataPath().toString(), same)
                ._2
                .toArray();
    }

    /** The partition's values, by the columns' present names. */
    private static Map<String, String> keys(List<DeltaFile.Field> fields, Map<String, String> partition) {
        Map<String, String> keys = new HashMap<>();
        fields.stream()
                .filter(field -> partition.containsKey(field.stored()))
                .forEach(field -> keys.put(field.name(), Lines.trim(partition.get(field.stored()))));
        return keys;
    }
}
