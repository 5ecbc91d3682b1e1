# From R's formulas to the program's terms. A set of columns is a character vector of terms, named as R names them.
# `scope` holds the data frame, if there is one, and the formula's environment.

untranslatable <- function(expr, advice = "Compute it as a column of the data first.") {
  refuse("latentpanel cannot translate ", deparse1(expr), ". ", advice)
}

function_name <- function(expr) if (is.call(expr)) sub("^(base|stats|plm)::", "", deparse1(expr[[1]])) else ""

# The value of an expression that reads no column; otherwise NULL.
constant <- function(expr, scope) {
  used <- all.vars(expr)
  if (length(used) > 0 && (is.null(scope$data) || any(used %in% names(scope$data)))) return(NULL)
  tryCatch(eval(expr, scope$env), error = function(e) NULL)
}

text_literal <- function(value, expr) {
  marks <- Filter(function(mark) !grepl(mark, value, fixed = TRUE), c("\"", "'"))
  if (length(marks) == 0) untranslatable(expr, "Its text holds both kinds of quote.")
  if (!nzchar(trimws(value))) untranslatable(expr, "Empty text is missing here, so use is.na().")
  paste0(marks[1], trimws(one_line(as.character(value))), marks[1])
}

literal <- function(value, expr) {
  if (length(value) != 1 || !is.atomic(value) || is.na(value)) untranslatable(expr)
  if (is.character(value) || is.object(value)) return(text_literal(value, expr))
  digits <- sprintf("%.15g", as.numeric(value))
  paste0("(", if (nchar(digits) > 15 || as.numeric(digits) != value) sprintf("%.16e", value) else digits, ")")
}

shifted <- function(term, by) {
  if (by == 0) term else sprintf("%s(%s,%d)", if (by > 0) "lag" else "lead", term, abs(as.integer(by)))
}

# The series and the orders of a call to plm's lag, lead or diff.
shift_arguments <- function(expr, scope) {
  form <- if (function_name(expr) == "diff") function(x, lag) NULL else function(x, k) NULL
  given <- tryCatch(as.list(match.call(form, expr))[-1], error = function(e) untranslatable(expr))
  orders <- if (length(given) > 1) constant(given[[2]], scope) else 1
  if (!is.numeric(orders) || any(orders != round(orders)) || is_categorical_column(given$x, scope)) untranslatable(expr)
  list(x = given$x, orders = orders)
}

translate_shift <- function(expr, order, scope) {
  term <- translate(shift_arguments(expr, scope)$x, scope)
  switch(function_name(expr),
    lag = shifted(term, order),
    lead = shifted(term, -order),
    if (order == 1) sprintf("diff(%s)", term) else sprintf("(%s-%s)", term, shifted(term, order))
  )
}

# How calls with one argument and with two are written. Brackets leave nothing to the program's own precedence.
unary <- c(
  "(" = "%s", I = "%s", as.numeric = "%s", "+" = "%s", "-" = "(-%s)", "!" = "(!%s)",
  log = "log(%s)", exp = "exp(%s)", sqrt = "sqrt(%s)", abs = "abs(%s)", asinh = "asinh(%s)", log1p = "log(1+%s)",
  log2 = "(log(%s)/log(2))", log10 = "(log(%s)/log(10))"
)
comparisons <- c("==", "!=", "<", "<=", ">", ">=")
operators <- c("+", "-", "*", "/", "^", "&", "|", comparisons)
binary <- c(stats::setNames(paste0("(%s", operators, "%s)"), operators), log = "(log(%s)/log(%s))")

translate <- function(expr, scope) {
  value <- constant(expr, scope)
  if (!is.null(value)) return(literal(value, expr))
  if (is.name(expr)) return(translate_name(expr, scope))
  name <- function_name(expr)
  if (name %in% c("lag", "lead", "diff")) {
    orders <- shift_arguments(expr, scope)$orders
    return(if (length(orders) == 1) translate_shift(expr, orders, scope) else untranslatable(expr))
  }
  if (name == "is.na") return(translate_missing(expr[[2]], scope))
  if (name == "%in%") translate_set(expr, scope) else translate_call(expr, scope)
}

translate_name <- function(expr, scope) {
  name <- as.character(expr)
  if (is.null(scope$data) && name %in% c("T", "F")) untranslatable(expr, "With a path, write TRUE or FALSE.")
  if (is_categorical_column(expr, scope) && any(trimws(scope$data[[name]]) == "", na.rm = TRUE)) {
    untranslatable(expr, "It has empty text, which the program takes as missing. Make that NA, or give it a name.")
  }
  paste0("`", name, "`")
}

# The program's missing() would also take texts such as "None".
translate_missing <- function(expr, scope) {
  sprintf(if (is_categorical_column(expr, scope)) "(%s==\"\")" else "missing(%s)", translate(expr, scope))
}

translate_call <- function(expr, scope) {
  parts <- as.list(expr)[-1]
  name <- function_name(expr)
  form <- switch(as.character(length(parts)), "1" = unary[name], "2" = binary[name], NA)
  if (is.na(form) || identical(names(parts)[1], "base") || identical(names(parts)[2], "x")) untranslatable(expr)
  if (!name %in% c("==", "!=") && any(vapply(parts, is_categorical_column, TRUE, scope))) {
    untranslatable(expr, "It computes with a factor or with text.")
  }
  do.call(sprintf, c(list(unname(form)), unname(lapply(parts, translate, scope))))
}

# As in R, a missing value is in no set.
translate_set <- function(expr, scope) {
  values <- constant(expr[[3]], scope)
  if (length(values) == 0) untranslatable(expr)
  term <- translate(expr[[2]], scope)
  equal <- paste0(term, "==", vapply(values, literal, "", expr), collapse = "|")
  sprintf("((!%s)&(%s))", translate_missing(expr[[2]], scope), equal)
}

is_categorical_column <- function(expr, scope) {
  column <- if (is.name(expr)) scope$data[[as.character(expr)]]
  is.factor(column) || is.character(column)
}

is_logical <- function(expr, scope) {
  name <- function_name(expr)
  if (name %in% c("(", "I", "lag", "lead")) return(is_logical(expr[[2]], scope))
  name %in% c(comparisons, "&", "|", "!", "is.na", "%in%") ||
    (is.name(expr) && is.logical(scope$data[[as.character(expr)]]))
}

# A dummy for every level. Of a file's column only the program knows them, and it leaves out the first itself.
dummies <- function(expr, scope) {
  column <- expr
  if (function_name(expr) %in% c("factor", "as.factor")) {
    if (length(expr) != 2 || !is.name(expr[[2]])) untranslatable(expr)
    column <- expr[[2]]
  }
  term <- translate(column, scope)
  values <- scope$data[[as.character(column)]]
  if (is.null(values)) return(stats::setNames(c("", sprintf("factor(%s)", term)), c("", "")))
  if (any(is.ordered(values), !is.null(attr(values, "contrasts")), getOption("contrasts")[1] != "contr.treatment")) {
    untranslatable(expr, "Only treatment contrasts are offered, so make it a plain, unordered factor.")
  }
  levels <- levels(factor(values))
  written <- if (is.numeric(values) || is.logical(values)) as.list(sort(unique(values))) else levels
  stats::setNames(sprintf("(%s==%s)", term, vapply(written, literal, "", expr)), levels)
}

# `whole`: whether a factor keeps its first level
variable_columns <- function(expr, whole, scope) {
  name <- function_name(expr)
  orders <- if (name %in% c("lag", "lead", "diff")) shift_arguments(expr, scope)$orders
  levels <- if (is_categorical_column(expr, scope) || name %in% c("factor", "as.factor")) {
    dummies(expr, scope)
  } else if (length(orders) < 2 && is_logical(expr, scope)) {
    c("FALSE" = sprintf("(!%s)", translate(expr, scope)), "TRUE" = translate(expr, scope))
  }
  columns <- if (!is.null(levels)) {
    Filter(nzchar, if (whole) levels else levels[-1])
  } else if (length(orders) > 1) {
    stats::setNames(vapply(orders, function(order) translate_shift(expr, order, scope), ""), orders)
  } else {
    translate(expr, scope)
  }
  stats::setNames(columns, paste0(deparse1(expr, backtick = TRUE), names(columns)))
}

product <- function(left, right) {
  stats::setNames(c(outer(left, right, paste, sep = ":")), outer(names(left), names(right), paste, sep = ":"))
}

# In a file's factor, the program keeps the first level only beside a number that is no term of its own.
require_contrasts <- function(variables, codes, constant) {
  factors <- vapply(variables, function_name, "") %in% c("factor", "as.factor")
  if (any(factors) && (!constant || (sum(factors) > 1 && any(codes[factors] == 2)))) {
    untranslatable(variables[factors][[1]], "With a path, it needs its main effects and an intercept.")
  }
}

# The columns of model.matrix(), without an intercept. `constant`: whether the model has one, or effects in its place.
design_columns <- function(model, scope, constant = TRUE) {
  variables <- as.list(attr(model, "variables"))[-1]
  codes <- attr(model, "factors")
  columns <- character()
  for (term in seq_along(attr(model, "term.labels"))) {
    parts <- list()
    if (is.null(scope$data)) require_contrasts(variables[codes[, term] > 0], codes[codes[, term] > 0, term], constant)
    for (variable in which(codes[, term] > 0)) {
      contrasts <- variable_columns(variables[[variable]], codes[variable, term] == 2, scope)
      whole <- variable_columns(variables[[variable]], TRUE, scope)
      # Without an intercept the first factor keeps all its levels.
      parts <- c(parts, list(if (constant) contrasts else whole))
      constant <- constant || length(whole) > length(contrasts)
    }
    columns <- c(columns, Reduce(product, parts))
  }
  columns
}

formula_terms <- function(formula, scope, index) {
  right <- formula[[length(formula)]]
  if (function_name(right) == "|") untranslatable(right, "Name effects and instruments by their options.")
  if (is.null(scope$data) && "." %in% all.vars(formula)) untranslatable(formula, "With a path, name each variable.")
  stats::terms(formula, data = scope$data[setdiff(names(scope$data), index)])
}

# The options y, x and offset. R's intercept counts only where no effects absorb it.
formula_options <- function(formula, data, index, effects) {
  scope <- list(data = data, env = environment(formula))
  model <- formula_terms(formula, scope, index)
  variables <- as.list(attr(model, "variables"))[-1]
  bare <- identical(effects, "none")
  intercept <- attr(model, "intercept") == 1
  x <- c(if (bare && intercept) c("(Intercept)" = "1"), design_columns(model, scope, !bare || intercept))
  offsets <- vapply(variables[attr(model, "offset")], function(call) translate(call[[2]], scope), "")
  list(
    y = if (attr(model, "response") == 1) translate(variables[[1]], scope),
    x = if (length(x) > 0) x,
    offset = if (length(offsets) > 0) paste(offsets, collapse = "+")
  )
}

# An option that is given as a one-sided formula.
option_terms <- function(name, value, data, index) {
  if (!inherits(value, "formula")) return(value)
  if (length(value) != 2) untranslatable(value, "An option takes a formula without a left side.")
  scope <- list(data = data, env = environment(value))
  if (name %in% c("where", "weight_by", "offset")) return(translate(value[[2]], scope))
  if (name %in% c("cluster_by", "periods_by", "label") && is.name(value[[2]])) return(as.character(value[[2]]))
  design_columns(formula_terms(value, scope, index), scope)
}
