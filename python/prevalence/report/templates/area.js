const SIGNALS = {
  very_low: "Its register is far lower than expected: below the 99.8% limit.",
  low: "Its register is lower than expected: below the 95% limit.",
  as_expected: "Its register is within the usual range for its size.",
  high: "Its register is higher than expected: above the 95% limit.",
  very_high: "Its register is far higher than expected: above the 99.8% limit.",
};

function areaSummary(area, onPick) {
  const { name, code, level, parent } = data.areas;
  const place = element("p", { class: "quiet" }, `${level[area]} ${code[area]}`);
  for (let above = parent[area]; above != null; above = parent[above]) {
    const link = element("button", { class: "link", type: "button" }, name[above]);
    link.addEventListener("click", onPick.bind(null, above));
    place.append(" › ", link);
  }
  const rows = data.conditions.map((condition) => figuresOf(condition, area));
  const figures = table("Estimates", rows, [
    ["Condition", (row) => row.label],
    ["Prevalence", (row) => percent(row.prevalence)],
    ["95% limits", (row) => limits(row.lower_95, row.upper_95)],
    ["95% prediction limits", (row) => limits(row.prediction_lower_95, row.prediction_upper_95)],
    ["Standardised", (row) => percent(row.standardised_prevalence)],
    ["People", (row) => count(row.population)],
    ["Cases", (row) => count(row.cases)],
    ["Expected", (row) => count(row.expected_cases)],
    ["Registered", (row) => count(row.register)],
    ["Gap", (row) => count(row.gap)],
  ]);
  return [element("h3", { tabindex: -1 }, name[area]), place, figures, ...cautions(rows)];
}

function cautions(rows) {
  const labels = new Map();
  for (const { label, explanation, doubts } of rows) {
    const text = explanation ? `No estimate. ${explanation}` : doubts;
    if (text) labels.set(text, [...(labels.get(text) ?? []), label]);
  }
  return [...labels].map(([text, own]) =>
    element("p", { class: "note" }, own.length < rows.length && `${own.join(", ")}: `, text),
  );
}

function areaDetail(condition, area) {
  const own = figuresOf(condition, area);
  const heading = element("h2", {}, `${condition.label} in ${own.name}`);
  if (own.prevalence == null) return [heading, element("p", {}, "There is no estimate.")];
  const hasDrivers = driversOf(condition, area).some(({ points }) => points);
  const pair = element(
    "div",
    { class: "pair" },
    hasDrivers &&
      figure("drivers", "Why it is high or low.", "The bars add up to its difference from all areas together. " +
        "They describe the model, not causes."),
    own.signal && figure("peers", "Among its peers.", peerText(own)),
  );
  const forecasts = condition.forecasts.filter((one) => one.prevalence[area] != null);
  const outlook = table("Its forecast", forecasts, [
    ["Year and scenario", (one) => `${one.year}, ${one.scenario}`],
    ["Prevalence", (one) => percent(one.prevalence[area])],
    ["95% limits", (one) => limits(one.lower_95[area], one.upper_95[area])],
    ["Cases", (one) => count(one.cases[area])],
  ]);
  return [heading, pair, ...(forecasts.length ? [outlook] : [])];
}

function peerText({ signal, peer_rank, peers, register, fitted_register, extra }) {
  const rank = `It registers ${count(register)} people where ${count(fitted_register)} would be usual (the diamond), ` +
    `which ranks ${peer_rank} of ${peers} areas with a similar mix of people.`;
  const more = extra ? ` At the ratio that a quarter of them exceed, it would register ${count(extra)} more.` : "";
  return `${SIGNALS[signal]} ${rank}${more}`;
}
