skip_if_not(nzchar(Sys.getenv("LATENTPANEL_HOME")), "LATENTPANEL_HOME is not set")
home <- Sys.getenv("LATENTPANEL_HOME")
quietly <- function(work) suppressWarnings(work, classes = "latentpanel_warning")

set.seed(1)
panel <- expand.grid(year = 1:14, firm = 1:12)
panel$x <- rnorm(168)
panel$`odd z` <- exp(rnorm(168))
panel$kind <- factor(sample(c("b", "it's", "a"), 168, TRUE), c("it's", "b", "a"))
panel$y <- panel$x + rnorm(168)
index <- c("firm", "year")

test_that("the code of the manual runs, and gives the command line's numbers", {
  page <- readLines(file.path(home, "docs", "r.md"))
  fences <- which(startsWith(page, "```"))
  first <- which(page == "```r")[1]
  old <- setwd(home)
  on.exit(setwd(old))
  grDevices::pdf(NULL)
  quietly(eval(parse(text = page[(first + 1):(fences[fences > first][1] - 1)])))
  out <- tempfile()
  system2("./latentpanel", c(
    "fit examples/data/pwt-growth.csv --unit isocode --time year --y 'diff(log(emp))' --x 'diff(log(rgdpna))'",
    "--effects twoway --quiet --out", out
  ), stderr = FALSE)
  theirs <- read.csv(file.path(out, "coefficients.csv"))
  saveRDS(fit, file.path(out, "fit.rds"))
  kept <- readRDS(file.path(out, "fit.rds"))
  expect_equal(unname(coef(kept)), theirs$estimate, tolerance = 1e-12)
  expect_equal(unname(sqrt(diag(vcov(kept)))), theirs$std_error, tolerance = 1e-12)
  expect_equal(tidy(kept)$conf.low, theirs$conf_low)
  expect_equal(glance(kept)$verdict, "bands")
  expect_output(print(summary(kept)), "Checks")
})

test_that("a formula means what it does to plm", {
  skip_if_not_installed("plm")
  model <- y ~ x * kind + I(x^2) + log(`odd z`, 2) + lag(x, 1:2) + diff(y > 0, 2) + I(x > 1) + x:I(-x / 2 - 1 < 0)
  gaps <- panel[-c(5, 40), ]
  indexed <- plm::pdata.frame(gaps, index, drop.index = TRUE)
  names(indexed) <- sub("odd.z", "odd z", names(indexed))
  fit <- quietly(latentpanel(model, indexed, groups = 1, vcov = "classical"))
  gaps$z <- gaps$`odd z`
  lag <- plm::lag
  theirs <- plm::plm(as.formula(sub("`odd z`", "z", deparse1(model))), gaps, index = index)
  expect_equal(unname(coef(fit)), unname(coef(theirs)))
  expect_equal(sub("`odd z`", "z", names(coef(fit))), names(coef(theirs)))
  expect_equal(unname(vcov(fit)), unname(vcov(theirs)))
  expect_equal(nobs(fit), nobs(theirs))
})

test_that("without effects it is lm, also for labelled columns and rows in any order", {
  skip_if_not_installed("haven")
  rows <- panel[sample(168), ]
  rows$code <- rep(c(1, 2, 9), 56)
  theirs <- lm(y ~ 0 + kind + kind:x + code, transform(rows, code = replace(code, code == 9, NA)),
    subset = firm %in% 2:11, na.action = na.exclude
  )
  rows$code <- haven::labelled_spss(rows$code, c(refused = 9), na_values = 9)
  fit <- quietly(latentpanel(
    y ~ 0 + kind + kind:x + code, rows, index, groups = 1, effects = "none", vcov = "classical",
    where = ~ firm %in% 2:11
  ))
  expect_equal(coef(fit), coef(theirs))
  expect_equal(confint(fit, level = 0.9), confint(theirs, level = 0.9))
  expect_equal(quietly(augment(fit))$.fitted[rows$firm %in% 2:11], unname(fitted(theirs)))
})

test_that("what cannot be translated is refused, and errors are conditions", {
  refused <- function(formula, message, data = panel) {
    expect_error(latentpanel(formula, data, index), message, class = "latentpanel_input_error")
  }
  refused(y ~ poly(x, 2), "cannot translate poly")
  refused(y ~ x | firm, "options")
  refused(y ~ lag(kind), "cannot translate lag")
  refused(y ~ kind, "empty text", transform(panel, kind = sub("a", "", kind)))
  refused(y ~ factor(a):factor(b), "main effects", "panel.csv")
  refused(y ~ I(2 * kind), "factor or with text")
  refused(y ~ kind, "unordered", transform(panel, kind = as.ordered(kind)))
  refused(y ~ x, "Row 7, column 'x'", transform(panel, x = replace(x, 7, Inf)))
})

test_that("a filter keeps the rows that subset() keeps", {
  rows <- transform(panel, share = year / 3, dose = rep(c("None", "1", "2", NA), 42))
  cut <- 2 / 3
  fit <- quietly(latentpanel(y ~ x, rows, index, groups = 1, where = ~ share >= cut & dose %in% c("None", "1")))
  expect_equal(nobs(fit), nrow(subset(rows, share >= cut & dose %in% c("None", "1"))))
})
