const [MOST_ROWS, FIRST_ROWS, MOST_NAMES] = [500, 100, 24];

function listedRows({ area, level, condition }) {
  return membersOf(area, level).map((own) => Object.assign(withVisits(figuresOf(condition, own), condition), { share: shareIn(area, own) }));
}

const bySignal = (row) => (row.signal ? 1e3 * Object.keys(SIGNAL_NAMES).indexOf(row.signal) + row.relative_ratio : null);
// Those with no place in the visit order follow it, from the lowest signal. It may run far past the page's own areas.
const byVisit = (row) => row.visit_order ?? (row.signal ? 1e7 + bySignal(row) : null);
const isOnlyLow = ({ chosen, level, condition }) => chosen.only === "low" && level === BASE_LEVEL && "signal" in condition.figures;

// By the key of the order that each gives. Unless it says otherwise, that is by the figure of the same name.
function listColumns({ level, chosen, condition }, rows) {
  const { population, prevalence, lower_95, standardised_prevalence, cases } = ESTIMATE_COLUMNS;
  const { visit_order, signal, to_find, register, qof_prevalence, usual, expected_cases, gap, detection_ratio, low_since, to_visit } = ACCOUNT_COLUMNS;
  const has = (key) => rows.some((row) => row[key] != null);
  const name = (row) => element("span", {}, linkTo(row.area, chosen), " ", row.code !== row.name && element("small", {}, row.code));
  const doubts = (row) => (row.explanation ? `No estimate. ${row.explanation}` : row.doubts);
  const rate = !condition.hasModel && { qof_prevalence };
  const figures = has("signal")
    ? {
      visit_order: { ...visit_order, order: byVisit, rises: true },
      signal: { ...signal, order: bySignal },
      ...{ to_find, register, ...rate, usual, expected_cases, gap, low_since, prevalence, lower_95, population },
    }
    : { prevalence, lower_95, standardised_prevalence, population, ...(has("register") ? { register, ...rate, detection_ratio, to_visit } : { cases }) };
  return {
    name: { heading: capital(level.name), shows: name, kind: "words" },
    ...(rows.some((row) => row.share < 1) && { share: { heading: "Part here", shows: (row) => percent(row.share, 0) } }),
    ...figures,
    doubts: { heading: "Reasons for doubt", shows: (row) => doubts(row) ?? "", order: doubts, kind: "words reasons" },
  };
}

function listTable(view, rows, showsAll = rows.length <= MOST_ROWS) {
  const columns = listColumns(view, rows);
  const asked = chosenInAddress().sort ?? "";
  const usual = columns.visit_order ? "visit_order" : view.condition.hasModel ? "-prevalence" : "name";
  const order = Object.hasOwn(columns, asked.replace(/^-/, "")) ? asked : usual;
  const [key, isFalling] = [order.replace(/^-/, ""), order.startsWith("-")];
  const inOrder = sorted(rows, columns[key].order ?? ((row) => row[key]), isFalling);
  const holder = element("div", { id: "list" });
  const redraw = (all, focus) => {
    const across = holder.firstChild.scrollLeft;
    holder.replaceWith(listTable(view, rows, all));
    document.querySelector("#list .scroll").scrollLeft = across;
    document.querySelector(focus).focus({ preventScroll: true });
  };
  const heading = (column) => {
    const falls = column.key === key ? !isFalling : !column.kind && !column.rises;
    const sort = button(column.heading, { id: `sort-${column.key}` }, () => {
      remember({ sort: (falls ? "-" : "") + column.key });
      redraw(showsAll, `#sort-${column.key}`);
    });
    // A browser does not repeat a button at the top of each printed page.
    const printed = element("span", { class: "printed" }, column.heading);
    const state = column.key === key ? (isFalling ? "descending" : "ascending") : null;
    return element("th", { scope: "col", class: column.kind, "aria-sort": state }, sort, printed);
  };
  const caption = [
    !showsAll && `The first ${FIRST_ROWS} of `,
    `${count(rows.length)} ${rows.length > 1 ? view.level.plural : view.level.name}`,
    isWhole(view.area) && IN_RELEASE,
    isOnlyLow(view) && " with a low signal",
    order === "visit_order" && rows.some((row) => row.visit_order) && ", in visit order",
  ].filter(Boolean).join("");
  const keyed = Object.entries(columns).map(([own, column]) => ({ ...column, key: own }));
  const more = showsAll ? null : button(`Show all ${count(rows.length)}`, { class: "action" }, () => redraw(true, "#list .scroll"));
  return filled(holder, {}, [table(caption, showsAll ? inOrder : inOrder.slice(0, FIRST_ROWS), keyed, heading), more]);
}

// The answer to "which of mine should I look at?"
function signalSummary({ area, level, condition }, rows) {
  const [compared, low, worthALook] = [(row) => row.signal, isLow, isWorthALook].map((test) => rows.filter(test).length);
  const opening = `Of ${count(compared)} ${compared > 1 ? level.plural : level.name}${isWhole(area) ? IN_RELEASE : ""} that can be compared, `;
  const some = (areas) => (areas > 1 ? `${count(areas)} have` : `${areas || "none"} has`);
  const finding = element("strong", {}, `${some(worthALook)} a clearly low register`);
  const doubtful = low > worthALook && ` That leaves out ${count(low - worthALook)} whose comparison is doubtful.`;
  const reason = condition.noSignalReason ?? rows.find((row) => row.no_signal_reason)?.no_signal_reason;
  const text = compared ? [opening, finding, ".", doubtful] : reason && [element("strong", {}, "No signal. "), reason];
  return text && element("p", { id: "signals" }, ...text);
}

function accountTerms(rows) {
  const has = (key) => rows.some((row) => row[key] != null);
  return element("p", { class: "quiet" }, [
    has("usual") && `“Usual” is what ${BASE_LEVEL.plural} with the same kind of people register.`,
    has("usual") && has("gap") && "“Gap” is the model’s expected cases less the register. It keeps any under-recording that they all share, which “usual” hides.",
    has("to_find") && `“To find” brings a low register up to the usual one${has("expected_cases") ? ", or to the expected cases if they are fewer" : ""}.`,
    has("visit_order") && `“Visit order” is among all the ${IS_NARROWED ? "nation" : "study"}’s ${BASE_LEVEL.plural}, from 1 for the clearest low signal. Doubtful ones have no place in it.`,
    has("to_visit") && "Those to visit have a low signal that is not doubtful.",
    has("signal") && "A signal is a prompt to look, not proof of missed diagnoses.",
  ].filter(Boolean).join(" "));
}

function listNotes({ area }, rows) {
  const part = !isWhole(area) && levelOf(area).placement === "apportioned"
    ? `These have at least ${percent(data.leastShare, 0)} of their people here.`
    : "Some lie partly outside this area.";
  return [
    rows.some((row) => row.signal || row.to_visit != null) && accountTerms(rows),
    rows.some((row) => row.share < 1) && element("p", { class: "quiet" }, `${part} The figures are for the whole of each.`),
    IS_NARROWED && !isWhole(area) && !data.reported.includes(keyOf(area)) &&
      element("p", { class: "quiet" }, "Any that lie outside this release are not listed or counted among those to visit."),
  ];
}

function intervalRows(view) {
  const whole = NATION == null ? null : figuresOf(view.condition, NATION).prevalence;
  const rows = sorted(listedRows(view).filter((row) => row.prevalence != null), (row) => row.prevalence);
  const hasTwins = new Set(rows.map((row) => row.name)).size < rows.length;
  const listed = rows.map(({ area, name, code, prevalence, places, ...row }, rank) => {
    const [lower, upper] = [row.lower_95, row.upper_95];
    const side = whole == null || lower == null ? null : lower > whole ? "Above" : upper < whole ? "Below" : null;
    const texts = { label: hasTwins ? `${code} ${name}` : name, shown: percent(prevalence, places), limits: limits(lower, upper, places) };
    return { area, name, code, prevalence, lower, upper, rank, side: side ?? "Not clearly different", ...texts };
  });
  return { listed, nation: whole == null ? [] : [{ prevalence: whole }] };
}

function intervalFigure({ area, condition, level }, rows) {
  const has = (key) => rows.some((row) => row[key] != null);
  if (!has("prevalence")) return null;
  const whole = NATION == null ? {} : figuresOf(condition, NATION);
  const bars = has("lower_95") ? "Bars are 95% limits." : "These estimates have no limits.";
  const line = whole.prevalence == null ? "" : ` The dashed line is ${whole.name}, ${percent(whole.prevalence, whole.places)}.`;
  const chart = figure(rows.length > MOST_NAMES ? "intervals" : "named_intervals", `Prevalence in each ${level.name}${isWhole(area) ? IN_RELEASE : ""}.`, bars + line);
  // With nothing to tell the areas apart by, the key to their colours would mislead.
  return filled(chart, { "data-plain": has("lower_95") && line ? null : "" }, []);
}
