# Data frames on their way to the program, and its tables on their way back.

# Without the classes of plm and haven. A labelled value is its code, and a user-defined missing value is missing.
bare_column <- function(column) {
  if (inherits(column, "haven_labelled")) {
    codes <- as.vector(unclass(column))
    range <- attr(column, "na_range")
    within <- if (is.null(range)) FALSE else codes >= range[1] & codes <= range[2]
    return(replace(codes, which(codes %in% attr(column, "na_values") | within), NA))
  }
  attr(column, "index") <- NULL
  oldClass(column) <- setdiff(oldClass(column), c("pseries", "AsIs", "numeric", "integer", "logical", "character"))
  unname(column)
}

bare_frame <- function(data) {
  columns <- as.list(unclass(data))
  index <- if (inherits(data, "pdata.frame")) as.list(unclass(attr(data, "index")))
  columns <- c(columns, index[setdiff(names(index), names(columns))])
  list2DF(lapply(Filter(function(column) is.atomic(column) && is.null(dim(column)), columns), bare_column))
}

one_line <- function(text) gsub("[\r\n]", " ", enc2utf8(text))

quoted <- function(text) paste0("\"", gsub("\"", "\"\"", one_line(text), fixed = TRUE), "\"")

as_cells <- function(column) {
  cells <- if (inherits(column, "POSIXct")) {
    format(column, "%Y-%m-%dT%H:%M:%OS6")
  } else if (inherits(column, "difftime")) {
    sprintf("%.17g", as.numeric(column))
  } else if (is.object(column) || is.character(column)) {
    quoted(as.character(column))
  } else {
    short <- sprintf("%.15g", as.numeric(column))
    ifelse(suppressWarnings(as.numeric(short)) == column, short, sprintf("%.17g", as.numeric(column)))
  }
  replace(cells, is.na(column), "")
}

# The path to read, and the options that say how. A data frame is first written into the folder.
data_source <- function(data, folder) {
  if (!is.data.frame(data)) {
    if (!is.character(data) || length(data) != 1) refuse("data must be a data frame or one path.")
    return(list(path = path.expand(data), options = list()))
  }
  path <- file.path(folder, "data.frame")
  rows <- do.call(paste, c(unname(lapply(data, as_cells)), sep = ","))
  writeLines(c(paste(quoted(names(data)), collapse = ","), rows), path, useBytes = TRUE)
  list(path = path, options = list(delimiter = ",", decimal = "point", encoding = "UTF-8"))
}

read_table <- function(path) {
  table <- utils::read.csv(
    path, colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8"
  )
  texts <- c("unit", "time", "term", "other_term", "label", "variable", "hypothesis", "possible_groups")
  table[] <- Map(function(name, cells) {
    # The apostrophe only keeps a spreadsheet from computing the text.
    cells <- sub("^'(?='*[-=+@\t\r])", "", cells, perl = TRUE)
    if (name %in% texts) return(cells)
    if (all(cells == "")) return(rep(NA_real_, length(cells)))
    if (all(cells %in% c("true", "false", ""))) return(as.logical(cells))
    utils::type.convert(cells, na.strings = "", as.is = TRUE)
  }, names(table), table)
  table
}

in_scratch <- function(work) {
  folder <- tempfile("latentpanel-")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  work(folder)
}
