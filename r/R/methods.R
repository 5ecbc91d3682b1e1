# The usual methods. They only rearrange the program's tables.

coefficient_names <- function(object, group, term) {
  named <- unname(object$terms_named[term])
  if (object$result$groups > 1 && length(named) > 0) paste0("group", group, ":", named) else named
}

print.latentpanel <- function(x, ...) {
  writeLines(x$printed)
  invisible(x)
}

summary.latentpanel <- function(object, ...) {
  text <- rawToChar(object$files[["summary.txt"]])
  Encoding(text) <- "UTF-8"
  structure(list(text = text, coefficients = tidy(object)), class = "summary.latentpanel")
}

print.summary.latentpanel <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

coef.latentpanel <- function(object, ...) {
  rows <- object$tables$coefficients
  stats::setNames(rows$estimate, coefficient_names(object, rows$group, rows$term))
}

nobs.latentpanel <- function(object, ...) object$result$observations

vcov.latentpanel <- function(object, ...) {
  cells <- object$tables$covariance
  if (is.null(cells)) refuse("This fit has no covariance matrix: it has no coefficients, or over 150.")
  names <- names(coef(object))
  covariance <- matrix(NA_real_, length(names), length(names), dimnames = list(names, names))
  at <- cbind(
    coefficient_names(object, cells$group, cells$term), coefficient_names(object, cells$other_group, cells$other_term)
  )
  covariance[rbind(at, at[, 2:1, drop = FALSE])] <- cells$covariance
  covariance
}

# At another level than the fit's, the same t distributions give the intervals.
confint.latentpanel <- function(object, parm, level = 0.95, ...) {
  rows <- object$tables$coefficients
  tails <- c(1 - level, 1 + level) / 2
  ends <- cbind(rows$conf_low, rows$conf_high)
  if (!isTRUE(all.equal(level, object$level))) {
    summaries <- object$result$groupSummaries
    freedom <- vapply(summaries, function(group) if (is.numeric(group$freedom)) group$freedom else Inf, 0)
    reach <- rows$std_error * stats::qt(tails[2], freedom[match(rows$group, vapply(summaries, `[[`, 0, "group"))])
    ends <- rows$estimate + cbind(-reach, reach)
  }
  dimnames(ends) <- list(names(coef(object)), paste(format(100 * tails, trim = TRUE), "%"))
  if (missing(parm)) ends else ends[parm, , drop = FALSE]
}

predict.latentpanel <- function(object, newdata = object$data, type = c("response", "table"), ...) {
  table <- predictions(object, newdata, ...)
  if (match.arg(type) == "table") table else ifelse(is.na(table$fitted), table$forecast, table$fitted)
}

tidy.latentpanel <- function(x, conf.int = TRUE, conf.level = 0.95, ...) { # nolint: object_name_linter.
  rows <- x$tables$coefficients
  table <- data.frame(
    term = names(coef(x)), group = rows$group, variable = unname(x$terms_named[rows$term]), estimate = rows$estimate,
    std.error = rows$std_error, statistic = rows$statistic, p.value = rows$p_value
  )
  if (conf.int) table[c("conf.low", "conf.high")] <- unname(confint(x, level = conf.level))
  table
}

glance.latentpanel <- function(x, ...) {
  known <- function(value) if (is.null(value)) NA else value
  data.frame(
    model = x$result$model, verdict = known(x$result$structure), groups = x$result$groups, units = x$result$units,
    misclassified = known(x$result$misclassified), nobs = nobs(x)
  )
}

augment.latentpanel <- function(x, data = x$data, newdata = NULL, ...) {
  if (!is.null(newdata)) data <- newdata
  table <- predictions(x, data, ...)
  added <- c(
    .group = "group", .fitted = "fitted", .resid = "residual",
    .forecast = "forecast", .lower = "forecast_low", .upper = "forecast_high"
  )
  cbind(if (is.data.frame(data)) bare_frame(data) else table[1:2], stats::setNames(table[added], names(added)))
}

plot.latentpanel <- function(x, term = 1, ...) {
  name <- names(x$terms_named)[if (is.numeric(term)) term else match(term, x$terms_named)]
  own <- x$tables$units[[paste0("estimate_", name)]]
  if (is.null(own)) refuse("plot() needs a term whose slope differs by group. x$files has the report, report.html.")
  rows <- x$tables$coefficients[x$tables$coefficients$term == name, ]
  shown <- range(stats::quantile(own, c(0.02, 0.98), na.rm = TRUE), rows$conf_low, rows$conf_high, na.rm = TRUE)
  look <- list(method = "jitter", pch = 1, col = "grey60", xlim = shown, xlab = x$terms_named[[name]], ylab = "Group")
  members <- split(own, factor(x$tables$units$group, rows$group))
  do.call(graphics::stripchart, c(list(members), utils::modifyList(look, list(...))))
  at <- seq_along(members)
  graphics::segments(rows$conf_low, at, rows$conf_high, at, lwd = 3)
  graphics::points(rows$estimate, at, pch = 19, cex = 1.4)
  invisible(x)
}
