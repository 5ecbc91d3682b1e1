# Finds and runs the command line.

refuse <- function(..., class = "latentpanel_input_error") {
  stop(errorCondition(paste0(...), class = c(class, "latentpanel_error")))
}

caution <- function(messages) {
  for (message in messages) warning(warningCondition(message, class = "latentpanel_warning"))
}

launcher <- function() {
  home <- Sys.getenv("LATENTPANEL_HOME")
  path <- if (nzchar(home)) file.path(path.expand(home), "latentpanel") else Sys.which("latentpanel")
  if (!utils::file_test("-f", path) || !nzchar(Sys.which("bash"))) {
    refuse(
      "The latentpanel program was not found. Set LATENTPANEL_HOME to a checkout or an unpacked archive, ",
      "or put it on the PATH. It needs bash; on Windows, use WSL.",
      class = NULL
    )
  }
  path
}

as_flags <- function(options) {
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    refuse("Every option needs a name, as in effects = \"twoway\".")
  }
  options <- Filter(function(value) !is.null(value) && !isFALSE(value), options)
  flag <- function(name, value) {
    text <- if (is.numeric(value)) vapply(value, format, "", scientific = FALSE, digits = 15) else value
    paste0("--", chartr("_", "-", name), if (!isTRUE(value)) paste0("=", paste(text, collapse = ",")))
  }
  unlist(Map(flag, names(options), options), use.names = FALSE)
}

# Gives what the program printed, and its warnings.
run <- function(command, options, paths) {
  streams <- c(tempfile(), tempfile())
  on.exit(unlink(streams))
  words <- enc2utf8(c(launcher(), command, as_flags(options), "--", paths))
  status <- system2("bash", shQuote(words), stdout = streams[1], stderr = streams[2])
  said <- readLines(streams[2], encoding = "UTF-8", warn = FALSE)
  tagged <- function(tag) substring(said[startsWith(said, tag)], nchar(tag) + 1)
  if (status != 0) {
    errors <- if (length(tagged("Error: ")) > 0) tagged("Error: ") else utils::tail(said, 10)
    refuse(by_row(paste(errors, collapse = "\n")), class = if (status == 2) "latentpanel_input_error")
  }
  list(printed = readLines(streams[1], encoding = "UTF-8", warn = FALSE), warnings = tagged("Warning: "))
}

# The user never saw the file to which a data frame was written.
by_row <- function(message) {
  line <- regmatches(message, regexec("data\\.frame, line ([0-9]+)", message))[[1]]
  if (length(line) == 0) message else sub(line[1], paste("Row", as.integer(line[2]) - 1L), message, fixed = TRUE)
}
