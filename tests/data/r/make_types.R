# Writes types.rds beside it: cd tests/data/r && Rscript make_types.R
Sys.setenv(TZ = "Europe/Berlin")
days <- c("2024-01-01", "2024-07-01", "1959-12-31", NA)
times <- c("2024-01-01 00:30:00", "2024-07-01 14:05:09", "1959-12-31 23:59:59", NA)
without_zone <- function(zone) .POSIXct(as.numeric(as.POSIXct(days, tz = zone)), "")
columns <- list(
  tags = list(1, 2:3, "a", NULL),
  long = bit64::as.integer64(c("5", "3000000000", "-7", NA)),
  key = bit64::as.integer64(c("9007199254740993", "9007199254740992", "-1", "0")),
  clock = structure(as.POSIXlt(times), tzone = c("", "CET", "CEST")),
  tokyo = as.POSIXlt(times, tz = "Asia/Tokyo"),
  berlin = as.POSIXct(days),
  chicago = without_zone("America/Chicago"),
  london = without_zone("Europe/London"),
  auckland = without_zone("Pacific/Auckland"),
  greenwich = without_zone("UTC"),
  local = as.POSIXct(times),
  age = haven::labelled_spss(c(30, 999, 41, 52), na_values = 999),
  score = haven::labelled_spss(c(-9, 1, -1, 3), na_range = c(-Inf, -1)),
  answer = haven::labelled_spss(c("a", "?", "b", "a"), na_values = "?"),
  named = c(a = 1L, b = NA, c = 3L, d = 4L),
  town = c(a = "Ayr", b = NA, c = "Ely", d = "Rye"),
  scaled = matrix(c(-1, 0, 0, 1), dimnames = list(NULL, "z")),
  grid = matrix(1:8, 4),
  inner = data.frame(a = 1:4, b = 1:4),
  twice = 1:4,
  twice = 5:8
)
saveRDS(structure(columns, class = "data.frame", row.names = 1:4), "types.rds")
