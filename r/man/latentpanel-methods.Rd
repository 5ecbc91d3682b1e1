\name{latentpanel-methods}
\alias{latentpanel-methods}
\alias{confint.latentpanel}
\alias{predict.latentpanel}
\alias{plot.latentpanel}
\alias{tidy.latentpanel}
\alias{augment.latentpanel}
\alias{tidy}
\alias{glance}
\alias{augment}
\title{Methods for a fit}
\description{
Beside these there are \code{print}, \code{summary}, \code{coef}, \code{vcov}, \code{nobs} and \code{glance}.
With several groups, coefficients have names such as \code{group1:x}.
}
\usage{
\method{confint}{latentpanel}(object, parm, level = 0.95, ...)
\method{predict}{latentpanel}(object, newdata = object$data, type = c("response", "table"), ...)
\method{plot}{latentpanel}(x, term = 1, ...)
\method{tidy}{latentpanel}(x, conf.int = TRUE, conf.level = 0.95, ...)
\method{augment}{latentpanel}(x, data = x$data, newdata = NULL, ...)
}
\arguments{
\item{object, x}{A fit.}
\item{parm}{Names or numbers of coefficients.}
\item{level, conf.level}{The intervals' coverage.}
\item{conf.int}{Whether to give intervals.}
\item{data, newdata}{A data frame or a path. A unit's group and effect come from its rows there.}
\item{type}{\code{"response"} gives each row's fitted value, or without an outcome its forecast. \code{"table"} gives
groups, residuals and the forecasts' intervals too.}
\item{term}{The name or number of the regressor whose own estimates are drawn around their groups'.}
\item{...}{Further flags for predictions, or graphical parameters.}
}
