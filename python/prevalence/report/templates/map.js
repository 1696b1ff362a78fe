// Cynthia Brewer's YlGnBu and PuOr (colorbrewer2.org), which stay in order in colour blindness.
const RISING = ["#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494"];
const EITHER_SIDE = ["#e66101", "#fdb863", "#f7f7f7", "#b2abd2", "#5e3c99"];
const MEASURES = {
  prevalence: { name: "Prevalence", colours: RISING, doubt: "is_doubtful", text: percent },
  standardised_prevalence: { name: "Prevalence, standardised by age and sex", colours: RISING, doubt: "is_doubtful", text: percent },
  detection_ratio: { name: "Detection ratio (registered ÷ expected)", colours: EITHER_SIDE, doubt: "is_comparison_doubtful", text: ratio },
  qof_prevalence: { name: "Prevalence on the register", colours: RISING, doubt: "is_comparison_doubtful", text: percent },
};
const [FEWEST_NEIGHBOURS, MOST_NEIGHBOURS] = [4, 30];
const MAPPED_LEVELS = new Set(Object.keys(data.shapes).map(levelOf));
const isMapped = (level) => MAPPED_LEVELS.has(level);

// The left, top, width and height that hold these areas, with a margin for their outlines.
function frameOf(areas) {
  const [left, top, right, bottom] = [Math.min, Math.min, Math.max, Math.max].map((pick, side) =>
    areas.map((area) => data.shapes[area].box[side]).reduce((one, other) => pick(one, other)));
  const margin = Math.max(right - left, bottom - top) / 100;
  return [left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin];
}

// The listed areas if they have shapes. Otherwise the area, or the nearest that holds it, among its neighbours.
function groundOf({ area, level, levels }) {
  if (isMapped(level)) return { level, within: area };
  const marked = area == null ? null : [area, ...ancestorsOf(area)].find((own) => own in data.shapes);
  if (marked == null) return { level: firstLevel(area, levels), within: area };
  const within = ancestorsOf(marked).find((own) => membersOf(own, levelOf(marked)).length >= FEWEST_NEIGHBOURS);
  // A release for a few areas lacks their neighbours, so its most detailed map says more.
  if (IS_NARROWED && within == null) {
    const [finest] = sorted([...MAPPED_LEVELS], (own) => membersOf(NATION, own).length, true);
    if (finest !== levelOf(marked)) return { level: finest, within: NATION };
  }
  return { level: levelOf(marked), within: within ?? NATION, marked };
}

function nearestTo(marked, areas) {
  const offset = (area, axis) => [axis, axis + 2].reduce((sum, side) => sum + data.shapes[area].box[side] - data.shapes[marked].box[side], 0);
  return sorted(areas, (area) => Math.hypot(offset(area, 0), offset(area, 1))).slice(0, MOST_NEIGHBOURS);
}

// Fifths of all the level's areas, so that a colour means the same on every page. Equal values stay together.
function classesOf(values, colours) {
  const sorted = values.filter((value) => value != null).sort((one, other) => one - other);
  const starts = colours.map((_, place) => sorted[Math.floor((place * sorted.length) / colours.length)]);
  return colours
    .map((colour, place) => ({ colour, first: starts[place], last: sorted.findLast((value) => !(value >= starts[place + 1])) }))
    .filter(({ first, last }) => last >= first);
}

// `pixel` is about the size of one, in the units of the picture that the patterns are for.
function patterns(owner, pixel) {
  const pattern = (name, ...marks) => {
    const size = { width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: `scale(${pixel}) rotate(45)` };
    return drawn("pattern", { id: `${owner}-${name}`, ...size }, ...marks);
  };
  const stripe = (x, fill) => drawn("rect", { x, width: 0.9, height: 6, fill });
  return drawn("defs", {},
    pattern("doubtful", stripe(0, "#0009"), stripe(0.9, "#fffb")),
    pattern("missing", drawn("rect", { width: 6, height: 6, fill: "#d0d4d9" }), drawn("circle", { cx: 3, cy: 3, r: 1.1, fill: "#555" })),
  );
}

function legend(entries) {
  const swatch = (fill) => drawn("svg", { viewBox: "0 0 18 14", width: 18, height: 14, "aria-hidden": true }, drawn("rect", { width: 18, height: 14, fill }));
  return element("ul", { class: "legend" }, ...entries.map(([fill, text]) => element("li", {}, swatch(fill), text)));
}

const measuresOf = (condition) => Object.keys(MEASURES).filter((key) => key in condition.figures);

function mapFigure(view) {
  const { level, within, marked } = groundOf(view);
  const { condition, chosen } = view;
  const measures = measuresOf(condition);
  const shaped = membersOf(within, level).filter((area) => area in data.shapes);
  const areas = marked == null ? shaped : nearestTo(marked, shaped);
  if (!areas.length || !measures.length) return null;
  const key = measures.includes(chosen.measure) ? chosen.measure : measures[0];
  const { name, colours, doubt, text } = MEASURES[key];
  const valueOf = (area) => valueIn(condition.figures[key], area);
  const classes = classesOf(membersOf(NATION, level).filter((area) => area in data.shapes).map(valueOf), colours);

  const [links, stripes, rings] = [drawn("g", {}), drawn("g", { class: "stripes" }), drawn("g", { class: "marked" })];
  areas.forEach((area) => {
    const [d, row] = [data.shapes[area].path, figuresOf(condition, area)];
    const fill = row[key] == null ? "url(#map-missing)" : classes.findLast(({ first }) => row[key] >= first).colour;
    const isDoubtful = row[key] != null && row[doubt];
    const tip = `${row.name}: ${row[key] == null ? "no figure" : text(row[key], row.places)}${isDoubtful ? " (doubtful)" : ""}`;
    // The list beside it is the way in by keyboard.
    const link = { href: addressOfArea(area, chosen), tabindex: -1, "data-area": keyOf(area) };
    links.append(drawn("a", link, drawn("title", {}, tip), drawn("path", { d, fill })));
    if (isDoubtful) stripes.append(drawn("path", { d }));
    if (area === marked) rings.append(drawn("path", { d, class: "halo" }), drawn("path", { d }));
  });

  const range = ({ first, last }) => [...new Set([first, last])].map((value) => text(value, condition.places)).join(" to ");
  const keys = classes.map((own) => [own.colour, range(own)]);
  if (stripes.firstChild) keys.push(["url(#key-doubtful)", "Doubtful"]);
  if (areas.some((area) => valueOf(area) == null)) keys.push(["url(#key-missing)", "No figure"]);
  const shapeless = membersOf(within, level).filter((area) => !data.areas.is_unallocated[area]).length - shaped.length;
  const notes = [
    marked != null && `${data.areas.name[marked]} is outlined.`,
    IS_NARROWED ? `The colours compare only the ${level.plural} in this release.` : `Each colour holds about a fifth of all ${level.plural}.`,
    marked == null && shapeless && `${count(shapeless)} ${shapeless > 1 ? "have" : "has"} no shape to draw.`,
  ];
  const title = `${name}, by ${level.name}.`;
  const known = areas.filter((area) => valueOf(area) != null);
  const frame = frameOf(IS_NARROWED && known.length ? known : areas);
  const kinds = ["map", areas.length > 500 && "crowded", marked != null && "neighbours", frame[2] > 1.4 * frame[3] && "wide"];
  const look = { class: kinds.filter(Boolean).join(" "), viewBox: frame.join(" "), role: "group", "aria-label": title };
  const picture = drawn("svg", look, patterns("map", Math.max(...frame.slice(2)) / Math.min(innerWidth, 600)), patterns("key", 1), links, stripes, rings);
  return filled(figure(null, title, notes.filter(Boolean).join(" "), legend(keys), picture), { id: "map" }, []);
}
