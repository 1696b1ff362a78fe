# R's survey package as a peer: Rscript benchmarks/peers.R PEER OUT RESULT
suppressMessages(library(survey))

arguments <- commandArgs(trailingOnly = TRUE)
read_matrix <- function(name) {
  unname(as.matrix(read.csv(file.path(arguments[2], "matrices", paste0(name, ".csv")), header = FALSE)))
}
now <- function() proc.time()[["elapsed"]]

people <- setNames(data.frame(read_matrix("people")), c("y", "w", "stratum", "psu"))
people$x <- read_matrix("x")

# svyglm, then a loop over areas. Each cell's risk and its gradient are worked out once.
r_intervals <- function(areas = 1500) {
  numbers <- seq_along(list.files(file.path(arguments[2], "matrices"), "^shares")) - 1
  shares <- lapply(paste0("shares_", numbers), read_matrix)
  levels <- lapply(paste0("levels_", numbers), read_matrix)

  started <- now()
  design <- svydesign(ids = ~psu, strata = ~stratum, weights = ~w, data = people)
  fit <- svyglm(y ~ x - 1, design, family = quasibinomial(), epsilon = 1e-14)
  grid <- expand.grid(lapply(levels, function(own) seq_len(nrow(own))))
  cells <- Reduce(`+`, Map(function(own, rows) own[rows, ], levels, grid))
  risk <- plogis(drop(cells %*% coef(fit)))
  summands <- cbind(risk, risk * (1 - risk) * cells)
  covariance <- vcov(fit)
  once <- now() - started

  # By default R searches both sides of every product for missing values.
  options(matprod = "blas")
  results <- sapply(seq_len(areas), function(area) {
    weights <- Reduce(function(left, right) c(tcrossprod(left, right)), lapply(shares, function(own) own[area, ]))
    sums <- drop(crossprod(summands, weights))
    c(sums[1], sqrt(sums[-1] %*% covariance %*% sums[-1]))
  })
  part <- areas / nrow(shares[[1]])
  list(once + (now() - started - once) / part, part, list(prevalence = results[1, ], standard_error = results[2, ]))
}

r_refits <- function(replicates = 200) {
  multipliers <- read_matrix("multipliers")
  design <- svrepdesign(
    data = people, weights = ~w, repweights = multipliers[people$psu + 1, seq_len(replicates)],
    type = "bootstrap", combined.weights = FALSE
  )
  started <- now()
  fit <- svyglm(y ~ x - 1, design, family = quasibinomial(), return.replicates = TRUE, epsilon = 1e-10)
  part <- replicates / ncol(multipliers)
  list((now() - started) / part, part, list(replicates = c(t(fit$replicates))))
}

result <- get(arguments[1])()
answers <- sapply(result[[3]], function(values) paste(sprintf("%.17g", values), collapse = ","))
answers <- paste(sprintf('"%s": [%s]', names(answers), answers), collapse = ", ")
writeLines(sprintf('{"seconds": %f, "part": %f, "answers": {%s}}', result[[1]], result[[2]], answers), arguments[3])
