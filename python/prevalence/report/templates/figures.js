// An area is its place in the columns of `data.areas`, and a level its place in `data.levels`, from the smallest.
const data = JSON.parse(document.getElementById("data").textContent);
const EVERY_AREA = data.areas.code.map((_, area) => area);
const levelOf = (area) => data.levels[data.areas.level[area]];
const keyOf = (area) => `${levelOf(area).key}:${data.areas.code[area]}`;
const NATION = EVERY_AREA.find((area) => levelOf(area).placement === "all");
const isWhole = (area) => area == null || area === NATION;

// A release for some areas holds only them, those within them and the nation. With one, the page opens on it.
const IS_NARROWED = data.reported.length > 0;
const HOME = data.reported.length === 1 ? EVERY_AREA.find((area) => keyOf(area) === data.reported[0]) : null;
const IN_RELEASE = IS_NARROWED ? " in this release" : "";

const BASE_LEVEL = data.levels.find(({ placement }) => placement === "base");
const DIGIT_VALUES = [];
[...data.digits].forEach((digit, value) => (DIGIT_VALUES[digit.charCodeAt()] = value));

// Only the first condition's figures come before this script. The others' are parsed when they are first needed.
function withEveryCondition(action) {
  if (document.readyState === "loading") return addEventListener("DOMContentLoaded", () => withEveryCondition(action));
  const later = document.getElementById("later");
  later?.remove();
  JSON.parse(later?.textContent ?? "[]").forEach((own, place) => Object.assign(data.conditions[place + 1], own));
  action();
}

// One area's value in a packed column.
function valueIn({ values, first, width, digits }, area) {
  const start = (area - first) * width;
  if (!(start >= 0 && start < digits.length)) return null;
  let place = 0;
  for (let at = start; at < start + width; at++) place = place * data.digits.length + DIGIT_VALUES[digits.charCodeAt(at)];
  return values ? values[place] : place ? place - 1 : null;
}

function rowOf(columns, area, row = {}) {
  for (const key in columns) row[key] = valueIn(columns[key], area);
  return row;
}

// The area's row in each of a condition's drivers, forecasts or years.
const seriesOf = (groups, area) => groups.map(({ columns, ...keys }) => rowOf(columns, area, keys));

function figuresOf({ key, label, places, figures }, area) {
  const row = rowOf(figures, area, { area, name: data.areas.name[area], code: data.areas.code[area], condition: key, label, places });
  row.doubts = [row.estimate_doubts, row.register_doubts].filter(Boolean).join(" ") || null;
  return row;
}

function ancestorsOf(area) {
  const parent = data.areas.parent[area];
  return parent == null ? [] : [parent, ...ancestorsOf(parent)];
}

const everyMemberOf = (area) => (isWhole(area) ? EVERY_AREA.filter((own) => own !== NATION) : data.members[area]?.members ?? []);
const membersOf = (area, level) => everyMemberOf(area).filter((own) => levelOf(own) === level);

function levelsIn(area) {
  const found = new Set(everyMemberOf(area).map(levelOf));
  return data.levels.filter((level) => found.has(level));
}

// How much of a member lies in the area, if some of its members lie partly outside.
function shareIn(area, member) {
  const { members, shares } = data.members[area] ?? {};
  return shares?.[members.indexOf(member)];
}

// A larger area's figures, with the number of base areas in it that are worth a visit.
function withVisits(row, { figures: { visit_order } }) {
  if (!visit_order || levelOf(row.area) === BASE_LEVEL) return row;
  return Object.assign(row, { to_visit: everyMemberOf(row.area).filter((own) => valueIn(visit_order, own)).length });
}

const SIGNAL_NAMES = { very_low: "Very low", low: "Low", as_expected: "As usual", high: "High", very_high: "Very high" };
const isLow = (row) => row.signal === "low" || row.signal === "very_low";
const isWorthALook = (row) => isLow(row) && !row.is_comparison_doubtful;

function signalOf(row) {
  if (!row.signal) return NONE;
  return element("span", { class: isWorthALook(row) ? "signal" : null }, SIGNAL_NAMES[row.signal], isLow(row) && !isWorthALook(row) && ", doubtful");
}

// The columns that an area's own tables and its list both have.
const ESTIMATE_COLUMNS = {
  prevalence: { heading: "Prevalence", shows: (row) => percent(row.prevalence, row.places) },
  lower_95: { heading: "95% limits", shows: (row) => limits(row.lower_95, row.upper_95, row.places) },
  prediction_lower_95: {
    heading: "95% prediction limits",
    shows: (row) => limits(row.prediction_lower_95, row.prediction_upper_95, row.places),
  },
  standardised_prevalence: { heading: "Standardised", shows: (row) => percent(row.standardised_prevalence, row.places) },
  population: { heading: "People", shows: (row) => count(row.population) },
  cases: { heading: "Cases", shows: (row) => count(row.cases) },
};
const ACCOUNT_COLUMNS = {
  register: { heading: "Registered", shows: (row) => count(row.register) },
  usual: { heading: "Usual", shows: (row) => count(row.usual) },
  expected_cases: { heading: "Expected", shows: (row) => count(row.expected_cases) },
  gap: { heading: "Gap", shows: (row) => count(row.gap) },
  signal: { heading: "Signal", shows: signalOf, kind: "words" },
  to_find: { heading: "To find", shows: (row) => count(row.to_find) },
  visit_order: { heading: "Visit order", shows: (row) => count(row.visit_order) },
  low_since: { heading: "Low since", shows: (row) => row.low_since ?? NONE },
  to_visit: { heading: `${capital(BASE_LEVEL?.plural ?? "areas")} to visit`, shows: (row) => count(row.to_visit) },
  qof_prevalence: { heading: "Of its list", shows: (row) => percent(row.qof_prevalence, 2) },
  detection_ratio: { heading: "Detection ratio", shows: (row) => ratio(row.detection_ratio) },
};
