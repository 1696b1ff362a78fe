# Run by r_answers.py, in a folder with the rows that it wrote.
suppressMessages({library(lme4); library(survey)})

rows <- read.csv("brfss.csv")
for (name in c("sex", "age_band", "race", "education")) rows[[name]] <- factor(rows[[name]])
multilevel <- function(random) {
  formula <- as.formula(paste("ill ~ sex + age_band + race + education + poverty +", random))
  control <- glmerControl(optimizer = "bobyqa", calc.derivs = FALSE, tolPwrss = 1e-11)
  fit <- glmer(formula, rows, binomial, control = control)
  list(coefficients = unname(fixef(fit)), standard_deviations = unname(getME(fit, "theta")))
}

replicated <- function(kind, ...) {
  people <- read.csv(paste0(kind, ".csv"))
  design <- svrepdesign(data = people, weights = ~weight, repweights = "weight[0-9]+", combined.weights = TRUE, ...)
  fit <- svyglm(htn_diagnosed ~ sex + age_band + limiting_illness, design, family = quasibinomial(),
                control = glm.control(epsilon = 1e-13, maxit = 100))
  list(
    standard_errors = unname(SE(fit)),
    direct = unname(c(SE(svymean(~htn_diagnosed, design)), SE(svyby(~htn_diagnosed, ~sex, design, svymean)))),
    degrees_of_freedom = degf(design)
  )
}

jsonlite::write_json(list(
  versions = sapply(c("lme4", "survey"), function(name) as.character(packageVersion(name)), simplify = FALSE),
  states = multilevel("(1 | state)"),
  strata_in_states = multilevel("(1 | ststr) + (1 | state)"),
  bootstrap = replicated("bootstrap", type = "bootstrap"),
  brr = replicated("brr", type = "BRR"),
  fay = replicated("fay", type = "Fay", rho = 0.3, mse = TRUE),
  jackknife = replicated("jackknife", type = "JK1", scale = 29 / 30),
  stratified_jackknife = replicated("stratified_jackknife", type = "JKn", scale = 1, rscales = rep(0.5, 30))
), commandArgs(TRUE)[1], digits = 12, auto_unbox = TRUE, pretty = TRUE)
