const SIGNALS = {
  very_low: "Its register is far lower than usual: below the 99.8% limit.",
  low: "Its register is lower than usual: below the 95% limit.",
  as_expected: "Its register is within the usual range.",
  high: "Its register is higher than usual: above the 95% limit.",
  very_high: "Its register is far higher than usual: above the 99.8% limit.",
};

// The top of an area's page: where it is, and its figures for every condition.
function areaSummary({ area, chosen }) {
  const trail = element("nav", { class: "quiet", "aria-label": "Larger areas" });
  if (NATION == null) trail.append(element("a", { href: addressOfArea(null, chosen) }, `All areas${IN_RELEASE}`), " › ");
  for (const above of ancestorsOf(area).reverse()) trail.append(linkTo(above, chosen), " › ");
  trail.append(`${capital(levelOf(area).name)} ${data.areas.code[area]}`);
  const rowsFor = (test) => data.conditions.filter(test).map((condition) => withVisits(figuresOf(condition, area), condition));
  const [estimates, registers] = [rowsFor(({ hasModel }) => hasModel), rowsFor(({ figures }) => figures.register)];
  return [trail, element("h2", { tabindex: -1 }, data.areas.name[area]), ...estimateSummary(estimates), ...account(registers)];
}

const CONDITION_COLUMN = { heading: "Condition", shows: (row) => element("button", { type: "button", "data-choice": row.condition }, row.label) };

function estimateSummary(rows) {
  const national = (row) => percent(figuresOf(data.conditions.find(({ key }) => key === row.condition), NATION).prevalence, row.places);
  const beside = IS_NARROWED && NATION != null ? [{ heading: `Prevalence in ${data.areas.name[NATION]}`, shows: national }] : [];
  return [
    rows.length > 0 && table("Estimates", rows, [CONDITION_COLUMN, ...Object.values(ESTIMATE_COLUMNS), ...beside]),
    ...remarks(rows, "note", (row) => (row.explanation ? [`No estimate. ${row.explanation}`] : [row.estimate_doubts, row.notes])),
    ...remarks(rows, "quiet", (row) => [row.interval_note]),
  ];
}

// All the area's registers in one table, and what stands in the way of comparing any of them.
function account(rows) {
  const known = rows.filter((row) => row.register != null);
  const board = rows.some((row) => row.is_low_across_the_board) && element("p", { class: "note", id: "low-across-the-board" },
    element("strong", {}, "It is low across the board. "),
    "So many low registers point to one problem, of its coding or of its list. It is given no people to find.");
  const doubts = ({ area, register, register_doubts, register_notes }) => {
    // Only a larger area's doubt can be why it has no register.
    if (register == null && register_doubts && levelOf(area) !== BASE_LEVEL) return [`No comparison. ${register_doubts}`];
    return [register == null && "It has no register to compare.", ...(register_doubts?.split(/(?<=\.) (?=[A-Z\d])/) ?? []), register_notes];
  };
  return [
    board,
    known.length > 0 && filled(table("Registers", known, [CONDITION_COLUMN, ...Object.values(ACCOUNT_COLUMNS)]), { id: "account" }, []),
    ...remarks(rows, "note", doubts),
    ...remarks(known, "quiet", (row) => [row.no_signal_reason && `No signal. ${row.no_signal_reason}`]),
    accountTerms(known),
  ];
}

// Each distinct text once, after the conditions that it is about unless that is all of them.
function remarks(rows, kind, textsOf) {
  const texts = rows.map((row) => textsOf(row).filter(Boolean));
  const paragraphs = new Map();
  for (const text of new Set(texts.flat())) {
    const labels = rows.filter((_, place) => texts[place].includes(text)).map((row) => row.label);
    const start = labels.length < rows.length ? `${labels.join(", ")}: ` : "";
    paragraphs.set(start, [...(paragraphs.get(start) ?? []), text]);
  }
  return [...paragraphs].map(([start, own]) => element("p", { class: kind }, start, own.join(" ")));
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
    rows.some((row) => row.signal) && choice("only", "Show", [["", "All"], ["low", "Low signals only"]], isOnlyLow(view) ? "low" : "", (key) => onChange({ only: key || null })),
    map && choice("measure", "Map", measureOptions, measure, (key) => onChange({ measure: key })),
  );
  const where = IS_NARROWED && isWhole(area) ? ": the areas in this release" : area != null && ` in ${data.areas.name[area]}`;
  const heading = element("h2", {}, condition.label, where);
  const kept = isOnlyLow(view) ? rows.filter(isLow) : rows;
  const [pictures, listed] = [pair(map, intervalFigure(view, rows)), kept.length ? [listTable(view, kept), ...listNotes(view, kept)] : []];
  // Whom to visit comes before the pictures.
  const list = !rows.length ? [] : [signalSummary(view, rows), ...(rows.some((row) => row.signal) ? [...listed, pictures] : [pictures, ...listed])];
  const [why, forecast] = isWhole(area) ? [[]] : [explanations(condition, area), forecastTable(condition, area)];
  const own = area != null && pair(...why, ...registerHistory(condition, area), forecast, !rows.length && map);
  return [heading, element("div", { class: "bar" }, controls, actions()), ...list, own, ...questions(view)];
}

const pair = (...parts) => element("div", { class: "pair" }, ...parts);

function explanations(condition, area) {
  const own = figuresOf(condition, area);
  if (condition.hasModel && own.prevalence == null) return [element("p", {}, "There is no estimate.")];
  return [
    driversOf(condition, area).some(({ points }) => points) &&
      figure("drivers", "Why it is high or low.", `The bars add up to its difference from ${IS_NARROWED ? "the whole nation" : "all areas together"}. ` +
        "They describe the model, not causes."),
    own.signal && figure("peers", "Among its peers.", peerText(own)),
    own.no_signal_reason && element("p", {}, element("strong", {}, "No signal. "), own.no_signal_reason),
  ];
}

function historyOf(condition, area) {
  return seriesOf(condition.history, area).filter((row) => row.register != null);
}

function registerHistory(condition, area) {
  const periods = historyOf(condition, area);
  const caption = `The register${IS_NARROWED && area === NATION ? ` in ${data.areas.name[area]}` : ""} by year${levelOf(area).placement === "base" ? "" : ", on every list in the files"}`;
  const most = Math.max(...periods.map((row) => row.base_areas));
  const unit = (most > 1 ? BASE_LEVEL?.plural : BASE_LEVEL?.name) ?? "";
  // Only the whole still counts those that have closed, so it has no full number.
  const sources = (row) => `${count(row.base_areas)}${area === NATION ? "" : ` of ${count(most)}`} ${unit}`;
  const years = table(caption, periods, [
    { heading: "Year", shows: (row) => row.period },
    ACCOUNT_COLUMNS.qof_prevalence,
    ACCOUNT_COLUMNS.register,
    { heading: "From", shows: (row) => (row.base_areas == null ? "" : sources(row)) },
    { heading: "Sudden change", shows: (row) => row.change_note ?? "", kind: "words" },
  ]);
  const caution = levelOf(area).placement === "base" || area === NATION ? "" : "Earlier years count only the areas that are in it today.";
  const chart = periods.length > 1 && figure("history", "The register over the years.", caution);
  return [chart, periods.length > 0 && filled(years, { id: "history" }, [])];
}

function forecastTable({ forecasts, places }, area) {
  const rows = seriesOf(forecasts, area).filter((row) => row.prevalence != null);
  const when = { heading: "Year and scenario", shows: (row) => `${row.year}, ${row.scenario}` };
  const columns = [when, ESTIMATE_COLUMNS.prevalence, ESTIMATE_COLUMNS.lower_95, ESTIMATE_COLUMNS.cases];
  return rows.length > 0 && table("Its forecast", rows.map((row) => ({ ...row, places })), columns);
}

function peerText({ signal, peer_rank, peers, register, usual, expected_cases, to_find }) {
  return [
    SIGNALS[signal],
    `It registers ${count(register)} people, where ${count(usual)} would be usual${expected_cases == null ? "" : ` and the model expects ${count(expected_cases)}`}.`,
    to_find != null && `That leaves ${count(to_find)} to find.`,
    `It ranks ${peer_rank} of ${peers} areas with a similar mix of people, from the highest, and is the diamond.`,
    IS_NARROWED && "Its peers are from the whole nation, and only those in this release are drawn.",
  ].filter(Boolean).join(" ");
}
