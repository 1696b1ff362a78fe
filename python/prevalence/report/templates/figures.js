// An area is its place in the columns of `data.areas`, and a level its place in `data.levels`, from the smallest.
const data = JSON.parse(document.getElementById("data").textContent);
const EVERY_AREA = data.areas.code.map((_, area) => area);
const levelOf = (area) => data.levels[data.areas.level[area]];
const keyOf = (area) => `${levelOf(area).key}:${data.areas.code[area]}`;
const NATION = EVERY_AREA.find((area) => levelOf(area).placement === "all");
const isWhole = (area) => area == null || area === NATION;

// One area's values from a set of columns, some of which are packed as `texts` and their `places`.
function rowOf(columns, area) {
  const row = {};
  for (const [key, own] of Object.entries(columns)) {
    row[key] = own.texts ? own.texts[own.places[area]] : Array.isArray(own) ? own[area] : own;
  }
  return row;
}

function figuresOf(condition, area) {
  const { key, label, places, figures } = condition;
  const [name, code] = [data.areas.name[area], data.areas.code[area]];
  return Object.assign(rowOf(figures, area), { area, name, code, condition: key, label, places });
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

// The columns that an area's own table and its list both have.
const COLUMNS = {
  prevalence: { heading: "Prevalence", shows: (row) => percent(row.prevalence, row.places) },
  lower_95: { heading: "95% limits", shows: (row) => limits(row.lower_95, row.upper_95, row.places) },
  prediction_lower_95: {
    heading: "95% prediction limits",
    shows: (row) => limits(row.prediction_lower_95, row.prediction_upper_95, row.places),
  },
  standardised_prevalence: { heading: "Standardised", shows: (row) => percent(row.standardised_prevalence, row.places) },
  population: { heading: "People", shows: (row) => count(row.population) },
  cases: { heading: "Cases", shows: (row) => count(row.cases) },
  expected_cases: { heading: "Expected", shows: (row) => count(row.expected_cases) },
  register: { heading: "Registered", shows: (row) => count(row.register) },
  gap: { heading: "Gap", shows: (row) => count(row.gap) },
  detection_ratio: { heading: "Detection ratio", shows: (row) => ratio(row.detection_ratio) },
};
