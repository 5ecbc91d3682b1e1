package org.latentpanel.read;

import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.spark.sql.catalyst.util.RebaseDateTime;

/**
 * Spark before version 3, and later ones on request, write dates before 1582 in the Julian calendar and times before
 * 1900 with old zone offsets. They say so in the Parquet footer.
 */
final class LegacyCalendar {
    private static final String SPARK = "org.apache.spark.";
    private static final long DAY_OF_1900 = -25_567;
    private static final long MICROS_A_DAY = 86_400_000_000L;

    private LegacyCalendar() {}

    /** From a column's stored days or microseconds to those of today's calendar. */
    static LongUnaryOperator of(Map<String, String> footer, ParquetType column) {
        boolean wide = column.type().getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT96;
        String version = footer.get(SPARK + "version");
        boolean legacy = footer.containsKey(SPARK + (wide ? "legacyINT96" : "legacyDateTime"))
                || (version != null && version.compareTo(wide ? "3.1.0" : "3.0.0") < 0);
        if (legacy && column.kind() == TypedCursor.Kind.DATE) {
            return days -> days >= DAY_OF_1900 ? days : RebaseDateTime.rebaseJulianToGregorianDays((int) days);
        }
        String zone = footer.getOrDefault(SPARK + "timeZone", "UTC");
        return legacy && column.kind() == TypedCursor.Kind.INSTANT
                ? micros -> micros >= DAY_OF_1900 * MICROS_A_DAY
                        ? micros
                        : RebaseDateTime.rebaseJulianToGregorianMicros(zone, micros)
                : LongUnaryOperator.identity();
    }
}
