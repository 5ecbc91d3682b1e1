\name{latentpanel}
\alias{latentpanel}
\title{Find latent groups in a panel}
\description{
Finds groups of units that share coefficients, estimates each group's, and says whether they are distinct types.
It runs the latentpanel program: that in the folder \env{LATENTPANEL_HOME}, or else the one on the \env{PATH}.
}
\usage{latentpanel(formula, data, index = NULL, ...)}
\arguments{
\item{formula}{As for \code{lm}, with plm's \code{lag}, \code{lead} and \code{diff}. \code{NULL} for a model without an outcome.}
\item{data}{A data frame, or the path of a file or folder.}
\item{index}{The columns that name the unit and then the period. A \code{pdata.frame} has its own.}
\item{...}{The program's flags with underscores, such as \code{effects = "twoway"} or \code{groups = 1:4}.
Those that take terms also take a one-sided formula, such as \code{where = ~ year > 1990}.}
}
\value{
An object whose \code{tables} are the program's output tables as data frames, and whose \code{files} are the bytes of its
output folder. Errors have the class \code{latentpanel_error}, those of bad input also \code{latentpanel_input_error},
and warnings \code{latentpanel_warning}.
}
\seealso{\link{latentpanel-methods}}
\examples{
\dontrun{
latentpanel(log(sales) ~ log(price), shops, index = c("shop", "week"))
}
}
