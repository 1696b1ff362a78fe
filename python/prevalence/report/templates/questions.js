// An area's answers for one condition. Each is a sentence that can be pasted alone, and a chart that can too.
function questions({ condition, area }) {
  if (area == null) return [];
  const rowsOf = (name, own = area) => seriesOf(condition.answers[name], own);
  const subject = { condition, area, rowsOf, name: data.areas.name[area], about: aboutOf(condition, area) };
  const isBrief = levelOf(area) === BASE_LEVEL && !data.hasBaseDetail && figuresOf(condition, area).prevalence != null;
  const elsewhere = Object.entries({ groups: "prevalence_by_group", inequalities: "inequalities", what_ifs: "what_if_estimates", fractions: "attributable_fractions" })
    .filter(([name]) => isBrief && condition.answers[name].length).map(([, table]) => table);
  return [
    question("who", `Who has it in ${subject.name}?`, who(subject)),
    question("what-if", `What if the risk factors in ${subject.name} were different?`, [whatIfs(subject), fractions(subject)]),
    question("rank", `How does ${subject.name} rank?`, [rank(subject)]),
    question("moved", `Why has the estimate for ${subject.name} moved?`, [moved(subject)]),
    elsewhere.length > 0 && element("p", { class: "quiet", id: "elsewhere" },
      `There are too many ${BASE_LEVEL.plural} to give each one’s breakdowns here. They are in the published tables: ${elsewhere.join(", ")}.`),
  ];
}

const aboutOf = (condition, area) => `${data.isSynthetic ? "SYNTHETIC: " : ""}${condition.label} in ${data.areas.name[area]}`;
const sentence = (...parts) => element("p", { class: "sentence" }, parts.filter(Boolean).join(" "));
const answer = (...parts) => element("div", {}, ...parts);
const notesOf = (rows) => [...new Set(rows.map((row) => row.note))].filter(Boolean).join(" ");
const hasValue = (row) => row.value != null;
const barsOf = (rows) => (rows.some((row) => row.lower != null) ? "Bars are 95% limits." : "No limits are known.");
const signed = (text) => (/^[\d.,]*[1-9]/.test(text) ? `+${text}` : text.replace("-", "−"));
const signedCount = (value) => signed(count(value));
const unitOf = (row) => (row.is_rate ? "cases per 100,000 people" : "cases");
const withLimits = ({ value, lower, upper }, text, unit = "") =>
  `${text(value)}${unit} (${lower == null ? "no limits known" : `95% limits ${text(lower)} to ${text(upper)}`})`;

function question(id, heading, parts) {
  return parts.some(Boolean) && element("section", { id, class: "question" }, element("h3", {}, heading), pair(...parts));
}

// A chart with rows of its own. Its titles are drawn in it, so that a picture of it says what it is.
function chartOf(chart, caption, rows, { title, subtitle, ...x }) {
  const own = { datasets: { rows: rows.map((row, place) => ({ ...row, place })) }, spec: { title: { text: title, subtitle }, encoding: { x: { title: x.axis, scale: x.scale } } } };
  return Object.assign(figure(chart, ...caption), { own });
}

function who(subject) {
  const [indices, fifths] = [subject.rowsOf("inequalities").filter((row) => row.note), subject.rowsOf("register_gradients").filter((row) => row.base_areas)];
  return [...new Set([...indices, ...fifths].map((row) => row.factor))].flatMap((factor) => {
    const isOwn = (row) => row.factor === factor;
    return [indices.some(isOwn) && gradient(subject, indices.find(isOwn)), registerGradient(subject, fifths.filter(isOwn))];
  });
}

function gradient(subject, index) {
  const { condition, area, rowsOf, about } = subject;
  const isOwn = (row) => row.factor === index.factor;
  const groups = rowsOf("groups").filter((row) => isOwn(row) && row.share != null);
  const opening = `${about}, by ${index.factor_name}:`;
  // A pattern that the model put in is the nation's, and goes under the nation's name.
  if (notesOf(groups) && area !== NATION) {
    const national = NATION != null && rowsOf("inequalities", NATION).find((row) => isOwn(row) && row.slope_index != null);
    const nation = national && { ...subject, area: NATION, rowsOf: (name) => rowsOf(name, NATION), about: aboutOf(condition, NATION) };
    return answer(sentence(opening, "it has no gradient of its own.", notesOf(groups)), nation && gradient(nation, national));
  }
  const share = (value) => percent(value, condition.places);
  const points = (value) => signed((100 * value).toFixed(condition.places));
  const ends = { [index.from_level]: "least deprived", [index.to_level]: "most deprived" };
  // A number does not say which end it is.
  const nameOf = ({ level, level_name }) => (/^\d+$/.test(level) && level in ends ? `${level_name}, ${ends[level]}` : level_name);
  const rows = groups.filter(hasValue).map((row) => ({
    ...row, name: nameOf(row), label: `${capital(nameOf(row))} (${row.share ? percent(row.share, 0) : "under 1%"})`, shown: withLimits(row, share),
  }));
  const slope = { value: index.slope_index, lower: index.slope_lower_95, upper: index.slope_upper_95 };
  const relative = { value: index.relative_index, lower: index.relative_lower_95, upper: index.relative_upper_95 };
  const [first, last] = [rows[0], rows.at(-1)];
  const text = hasValue(slope) ? [
    `standardised prevalence is ${share(first.value)} in the group “${first.name}” and ${share(last.value)} in “${last.name}”.`,
    `On a line through all the groups, from the first to the last, the slope index of inequality is ${withLimits(slope, points, " percentage points")},`,
    `and the relative index is ${withLimits(relative, ratio)}.`,
    slope.lower != null && slope.lower <= 0 && slope.upper >= 0 && "The slope’s limits include zero, so there may be no gradient.",
  ] : ["no index of inequality is given."];
  const caption = ["Modelled prevalence in each group.", `${barsOf(rows)} In brackets is the group’s share of the people. ` +
    `It shows only what the model’s factors carry.${rows.length < groups.length ? " A group that cannot be standardised is left out." : ""}`];
  const titles = { title: about, subtitle: `Modelled, by ${index.factor_name}`, axis: "Standardised prevalence" };
  return answer(sentence(opening, ...text, index.note), rows.length > 0 && chartOf("gradient", caption, rows, titles));
}

function registerGradient({ about }, fifths) {
  if (!fifths.some(hasValue)) return null;
  const [{ factor_name }] = fifths;
  const ends = /depriv/.test(factor_name) ? { 1: "most deprived", 5: "least deprived" } : { 1: "highest scores", 5: "lowest scores" };
  // In the order of the groups beside it.
  const rows = fifths.filter(hasValue).reverse().map((row) => {
    const name = [row.fifth, ends[row.fifth]].filter(Boolean).join(", ");
    return { ...row, name, label: `${name} (${count(row.base_areas)})`, shown: ratio(row.value) };
  });
  const told = [...new Set([rows[0], rows.at(-1)])].map((row) => `${row.shown} in the fifth “${row.name}”`);
  const caption = ["Observed: registers against the model.", `In brackets is the number of ${BASE_LEVEL?.plural ?? "areas"}. A fifth with under five is left out. ` +
    "The ratios have no limits, and a slope may be the model’s fault as well as the registers’."];
  return answer(
    sentence(`${about}: registered over expected cases is ${told.join(" and ")}.`,
      `Whole ${BASE_LEVEL?.plural ?? "areas"} are put in fifths of the nation by their people’s mean ${factor_name} score. Below 1, fewer are registered than the model expects.`),
    chartOf("register_gradient", caption, rows, { title: about, subtitle: `Observed, by fifth of ${factor_name}`, axis: "Registered ÷ expected" }));
}

const ASSOCIATIONS = "Associations, not the effects of a policy";

function whatIfs({ about, rowsOf }) {
  const rows = rowsOf("what_ifs").filter(hasValue).map((row) => ({ ...row, shown: withLimits(row, signedCount, ` ${unitOf(row)}`) }));
  const told = (row) => sentence(`${about}: in the model, “${row.label}” is associated with a change of ${row.shown}, or ${signed(percent(row.share, 1))} of today’s.`,
    rows.length > 1 ? "It is not the effect of a policy." : row.note);
  const titles = rows.length > 0 && { title: about, subtitle: ASSOCIATIONS, axis: `Change in ${unitOf(rows[0])}` };
  return titles && answer(...rows.map(told), chartOf("what_ifs", ["Each what-if, taken alone.", `${barsOf(rows)} ${rows.length > 1 ? notesOf(rows) : ""}`], rows, titles));
}

function fractions({ about, rowsOf }) {
  const rows = sorted(rowsOf("fractions").filter(hasValue), (row) => row.value, true).map((row) => ({
    ...row, label: `${capital(row.factor_name)}, against “${row.reference_level_name}”`, shown: withLimits(row, (value) => percent(value, row.places).replace("-", "−")),
  }));
  const told = rows.map((row) => `${row.factor_name}, against “${row.reference_level_name}”, ${row.shown}`);
  return rows.length > 0 && answer(
    sentence(`${about}: the share of cases associated with each factor, against everyone being at one level, is: ${told.join("; ")}.`,
      rows.length > 1 && "Factors overlap, so the shares do not add up.",
      rows.some((row) => row.value < 0) && "Below zero, the model gives that level a higher risk than today’s mix.", notesOf(rows)),
    chartOf("fractions", ["Attributable fractions.", barsOf(rows)], rows, { title: about, subtitle: ASSOCIATIONS, axis: "Share of today’s cases" }));
}

function rank({ about, area, rowsOf }) {
  const [row] = rowsOf("ranks").filter(hasValue);
  if (!row) return null;
  const among = `${count(row.areas)} ${levelOf(area).plural}${NATION == null ? "" : ` in ${data.areas.name[NATION]}`}`;
  const chance = row.chance === 0 ? "under 1%" : row.chance === 1 ? "over 99%" : percent(row.chance, 0);
  const shown = withLimits(row, count);
  return answer(
    sentence(`${about}: it ranks ${shown} of ${among}, where 1 is the highest prevalence.`,
      `The chance that it is in the highest tenth is ${chance}. The rank is not standardised by age or sex.`),
    chartOf("rank_range", ["The rank and its range.", "The bar is where a count of everyone could put it."], [{ ...row, label: `Rank ${shown}`, shown }],
      { title: about, axis: `Rank among ${among} (1 is highest)`, scale: { domain: [1, row.areas], nice: false } }));
}

function moved({ condition, about, rowsOf }) {
  const [move] = rowsOf("moves").filter((row) => row.previous != null);
  if (!move) return null;
  const { previous, latest } = move;
  const parts = sorted(rowsOf("causes").filter(hasValue), (row) => Math.abs(row.value), true);
  const rest = parts.reduce((left, row) => left - row.value, latest - previous);
  if (rest) parts.push({ driver_name: "rounding and the rest", value: rest });
  const opening = `${about}: since the last release (${move.previous_release}), modelled ${unitOf(move)}`;
  // Cases can fall while prevalence rises.
  const rates = `Prevalence was ${percent(move.previous_prevalence, condition.places)} and is ${percent(move.prevalence, condition.places)}.`;
  if (!parts.length) return answer(sentence(opening, `have stayed at ${count(latest)}.`, rates, move.note));
  let reached = previous;
  const steps = parts.map(({ driver_name, value }) => ({ label: capital(driver_name), lower: reached, upper: (reached += value), shown: signedCount(value) }));
  const total = (label, value) => ({ label, value, shown: count(value) });
  const caption = ["From the last release to this one.", "The parts add up. They have no limits, and describe the model’s inputs, not causes of illness. The axis does not start at zero."];
  return answer(
    sentence(opening, `have gone from ${count(previous)} to ${count(latest)}, a change of ${signedCount(latest - previous)}.`,
      `Its parts are: ${parts.map((row) => `${row.driver_name} ${signedCount(row.value)}`).join("; ")}.`, rates, move.note),
    chartOf("waterfall", caption, [total("Last release", previous), ...steps, total("This release", latest)], { title: about, axis: `Modelled ${unitOf(move)}` }));
}
