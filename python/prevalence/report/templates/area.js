const SIGNALS = {
  very_low: "Its register is far lower than expected: below the 99.8% limit.",
  low: "Its register is lower than expected: below the 95% limit.",
  as_expected: "Its register is within the usual range for its size.",
  high: "Its register is higher than expected: above the 95% limit.",
  very_high: "Its register is far higher than expected: above the 99.8% limit.",
};

// The top of an area's page: where it is, and its figures for every condition.
function areaSummary({ area, chosen }) {
  const trail = element("nav", { class: "quiet", "aria-label": "Larger areas" });
  if (NATION == null) trail.append(element("a", { href: addressOfArea(null, chosen) }, "All areas"), " › ");
  for (const above of ancestorsOf(area).reverse()) trail.append(linkTo(above, chosen), " › ");
  trail.append(`${capital(levelOf(area).name)} ${data.areas.code[area]}`);
  const rows = data.conditions.map((condition) => figuresOf(condition, area));
  const figures = table("Estimates", rows, [{ heading: "Condition", shows: (row) => row.label }, ...Object.values(COLUMNS)]);
  const limitNotes = remarks(rows, "quiet", (row) => row.interval_note);
  return [trail, element("h2", { tabindex: -1 }, data.areas.name[area]), figures, ...cautions(rows), ...limitNotes];
}

const cautions = (rows) =>
  remarks(rows, "note", ({ explanation, doubts, notes }) => (explanation ? `No estimate. ${explanation}` : [doubts, notes].filter(Boolean).join(" ")));

// Each distinct text once, after the conditions that it is about unless that is all of them.
function remarks(rows, kind, textOf) {
  const labels = new Map();
  for (const row of rows) {
    const text = textOf(row);
    if (text) labels.set(text, [...(labels.get(text) ?? []), row.label]);
  }
  return [...labels].map(([text, own]) =>
    element("p", { class: kind }, own.length < rows.length && `${own.join(", ")}: `, text),
  );
}

// One condition in the area: its map, the areas in it, and what lies behind its own figure.
function areaDetail(view, onChange) {
  const { area, condition, level, levels, chosen } = view;
  const [map, rows] = [mapFigure(view), level ? listedRows(view) : []];
  const levelOptions = levels.map(({ key, plural }) => [key, capital(plural)]).reverse();
  const measures = measuresOf(condition);
  const measureOptions = measures.map((key) => [key, MEASURES[key].name]);
  const measure = measures.includes(chosen.measure) ? chosen.measure : measures[0];
  const controls = element("p", { class: "controls" },
    choice("level", "List", levelOptions, level?.key, (key) => onChange({ level: key, sort: null })),
    map && choice("measure", "Map", measureOptions, measure, (key) => onChange({ measure: key })),
  );
  const heading = element("h2", {}, condition.label, area == null ? "" : ` in ${data.areas.name[area]}`);
  const list = rows.length ? [signalSummary(view, rows), pair(map, intervalFigure(view, rows)), listTable(view, rows), ...listNotes(view, rows)] : [];
  const [why, forecast] = isWhole(area) ? [[]] : [explanations(condition, area), forecastTable(condition, area)];
  const own = area != null && pair(...why, ...registerHistory(condition, area), forecast, !rows.length && map);
  return [heading, element("div", { class: "bar" }, controls, actions()), ...list, own];
}

const pair = (...parts) => element("div", { class: "pair" }, ...parts);

function explanations(condition, area) {
  const own = figuresOf(condition, area);
  if (own.prevalence == null) return [element("p", {}, "There is no estimate.")];
  return [
    driversOf(condition, area).some(({ points }) => points) &&
      figure("drivers", "Why it is high or low.", "The bars add up to its difference from all areas together. " +
        "They describe the model, not causes."),
    own.signal && figure("peers", "Among its peers.", peerText(own)),
  ];
}

function historyOf(condition, area) {
  return condition.history.map((period) => rowOf(period, area)).filter((row) => row.register != null);
}

function registerHistory(condition, area) {
  const periods = historyOf(condition, area);
  const caption = `The register by year${levelOf(area).placement === "base" ? "" : ", on every list in the files"}`;
  const years = table(caption, periods, [
    { heading: "Year", shows: (row) => row.period },
    { heading: "Registered", shows: (row) => count(row.register) },
    { heading: "Of its list", shows: (row) => percent(row.qof_prevalence, 2) },
    { heading: "Sudden change", shows: (row) => row.change_note ?? "", kind: "words" },
  ]);
  const caution = levelOf(area).placement === "base" || area === NATION ? "" : "Earlier years count only the areas that are in it today.";
  const chart = periods.length > 1 && figure("history", "The register over the years.", caution);
  return [chart, periods.length > 0 && filled(years, { id: "history" }, [])];
}

function forecastTable({ forecasts, places }, area) {
  const rows = forecasts.map((one) => rowOf(one, area)).filter((row) => row.prevalence != null);
  const when = { heading: "Year and scenario", shows: (row) => `${row.year}, ${row.scenario}` };
  const columns = [when, COLUMNS.prevalence, COLUMNS.lower_95, COLUMNS.cases];
  return rows.length > 0 && table("Its forecast", rows.map((row) => ({ ...row, places })), columns);
}

function peerText({ signal, peer_rank, peers, register, fitted_register, extra }) {
  const rank = `It registers ${count(register)} people where ${count(fitted_register)} would be usual (the diamond), ` +
    `which ranks ${peer_rank} of ${peers} areas with a similar mix of people.`;
  const more = extra ? ` At the ratio that a quarter of them exceed, it would register about ${count(extra)} more.` : "";
  return `${SIGNALS[signal]} ${rank}${more}`;
}
