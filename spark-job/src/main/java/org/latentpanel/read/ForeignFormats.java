package org.latentpanel.read;

import java.util.List;
import java.util.regex.Pattern;
import org.latentpanel.InputException;

/** Files that we do not read, known by their first bytes, with a way to convert each. */
final class ForeignFormats {
    private record Foreign(String start, String what, String advice) {
        /** @param reader an R function that gives a data frame */
        static Foreign ofR(String start, String what, String reader) {
            return new Foreign(
                    start,
                    what,
                    "Convert it in R: write.csv(" + reader + "(FILE), \"data.csv\", row.names = FALSE, na = \"\")");
        }
    }

    private static final List<Foreign> ALL = List.of(
            new Foreign(
                    "\\xd0\\xcf\\x11\\xe0",
                    "an old .xls workbook, or has a password",
                    "Save it as .xlsx without one, or as CSV"),
            Foreign.ofR("\\$FL[23]", "an SPSS file", "haven::read_sav"),
            Foreign.ofR("\\x00{12}\\xc2\\xea\\x81\\x60", "a SAS data set", "haven::read_sas"),
            Foreign.ofR("HEADER RECORD\\*{7}", "a SAS transport file", "haven::read_xpt"),
            Foreign.ofR(
                    "X\\n\\x00\\x00\\x00[\\x02\\x03]|B\\n[\\x02\\x03]\\x00|A\\r?\\n[23]\\r?\\n",
                    "an RDS file",
                    "readRDS"),
            new Foreign(
                    "RD[XAB][23]\\n",
                    "an R workspace",
                    "Convert it in R: write.csv(get(load(FILE)[1]), \"data.csv\", row.names = FALSE, na = \"\")"),
            new Foreign(
                    "ARROW1\\x00|FEA1\\x00",
                    "a Feather or Arrow file",
                    "Convert it in Python: pandas.read_feather(FILE).to_parquet(\"data.parquet\")"),
            new Foreign(
                    "BZh[1-9]1AY|\\xfd7zXZ\\x00|\\x28\\xb5\\x2f\\xfd",
                    "compressed by bzip2, xz or zstd",
                    "Unpack it, or use gzip. If it is an RDS file, convert it in R: write.csv(readRDS(FILE),"
                            + " \"data.csv\", row.names = FALSE, na = \"\")"),
            new Foreign(
                    "\\x89HDF|SQLite format 3|\\x80[\\x02-\\x05]|Obj\\x01|%PDF-",
                    "not a table that we can read", "Export it as CSV or Parquet"));

    private ForeignFormats() {}

    /** @param start the file's first bytes, one character each, after any gzip */
    static void refuse(String name, String start) {
        for (Foreign format : ALL) {
            if (Pattern.compile(format.start).matcher(start).lookingAt()) {
                throw new InputException(name + " is " + format.what + ". " + format.advice + ".");
            }
        }
    }
}
