# The fit. Its object holds the whole output folder, so that it survives saveRDS().

latentpanel <- function(formula, data, index = NULL, ...) {
  options <- list(...)
  taken <- intersect(names(options), c("by", "format", "y", "x", "unit", "time"))
  if (length(taken) > 0) {
    refuse("latentpanel() does not take ", taken[1], ". Use formula and index, and for slices split() the data.")
  }
  if (is.null(index) && inherits(data, "pdata.frame")) index <- names(attr(data, "index"))[1:2]
  if (!is.character(index) || length(index) < 2) {
    refuse("index must name the unit's column or columns and then the time's, as in c(\"firm\", \"year\").")
  }
  frame <- if (is.data.frame(data)) bare_frame(data)
  options <- c(
    list(unit = index[-length(index)], time = index[length(index)]),
    if (!is.null(formula)) formula_options(stats::as.formula(formula), frame, index, options[["effects"]]),
    Map(option_terms, names(options), options, MoreArgs = list(data = frame, index = index))
  )
  fit <- in_scratch(function(folder) {
    source <- data_source(if (is.null(frame)) data else frame, folder)
    if (is.null(options[["out"]])) options$out <- file.path(folder, "result")
    printed <- run("fit", c(options, source$options), source$path)$printed
    c(read_folder(options[["out"]]), list(printed = printed))
  })
  fit$call <- match.call()
  fit$data <- if (is.null(frame)) normalizePath(data, mustWork = FALSE) else frame
  fit$terms_named <- term_names(fit, c(options[["x"]], options[["common"]]))
  caution(fit$warnings)
  structure(fit, class = "latentpanel")
}

read_folder <- function(folder) {
  paths <- list.files(folder, full.names = TRUE)
  paths <- stats::setNames(paths, basename(paths))[!dir.exists(paths)]
  tables <- lapply(paths[endsWith(paths, ".csv")], read_table)
  result <- jsonlite::read_json(paths[["result.json"]])
  list(
    result = result[c("model", "structure", "units", "observations", "groups", "misclassified", "groupSummaries")],
    level = as.numeric(result$options[["level"]]),
    warnings = as.character(result$warnings),
    tables = stats::setNames(tables, sub("\\.csv$", "", names(tables))),
    files = lapply(paths, function(path) readBin(path, "raw", file.size(path)))
  )
}

# For each of the program's terms, R's name where the two lists are known to match.
term_names <- function(fit, asked) {
  terms <- unique(fit$tables$coefficients$term)
  matched <- fit$result$model %in% c("linear", "cointegrated", "common-trends", "ardl", "logit", "probit", "poisson") &&
    length(asked) == length(terms) && !is.null(names(asked)) && !any(grepl("factor(", asked, fixed = TRUE))
  stats::setNames(if (matched) ifelse(nzchar(names(asked)), names(asked), terms) else terms, terms)
}

# The program's table of predictions; for a data frame, in the order of its rows.
predictions <- function(object, data, ...) {
  in_scratch(function(folder) {
    result <- file.path(folder, "result")
    dir.create(result)
    for (name in names(object$files)) writeBin(object$files[[name]], file.path(result, name))
    frame <- if (is.data.frame(data)) cbind(bare_frame(data), latentpanel_row = seq_len(nrow(data)))
    source <- data_source(if (is.null(frame)) data else frame, folder)
    out <- file.path(folder, "predicted.csv")
    options <- c(list(..., out = out, keep = if (!is.null(frame)) "latentpanel_row"), source$options)
    caution(run("predict", options, c(result, source$path))$warnings)
    table <- read_table(out)
    if (!is.null(frame)) table <- table[match(frame$latentpanel_row, table$latentpanel_row), ]
    `rownames<-`(table[names(table) != "latentpanel_row"], NULL)
  })
}
