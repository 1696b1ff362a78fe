const CROWDED_CHARTS = ["scatter", "bland_altman", "funnel", "intervals"];
const LOG_ONLY_ERRORS = 1;
const views = new Map();

function comparedAreas(condition) {
  return (condition.compared ??= EVERY_AREA
    .flatMap((area) => (levelOf(area).placement === "base" ? [figuresOf(condition, area)] : []))
    .filter((row) => row.model_prevalence != null && row.qof_prevalence != null)
    .map((row) => ({
      ...row,
      mean: (row.model_prevalence + row.qof_prevalence) / 2,
      difference: row.model_prevalence - row.qof_prevalence,
    })));
}

function datasetsOf(view) {
  const { condition, area } = view;
  const compared = comparedAreas(condition);
  const chosen = compared.filter((row) => row.area === area);
  const peers = compared.filter((row) => row.peer_group === chosen[0]?.peer_group);
  const series = (own) => historyOf(condition, own).map((row) => ({ ...row, series: own === NATION ? data.areas.name[own] : `This ${levelOf(own).name}` }));
  const history = [...new Set([area, NATION])].filter((own) => own != null).flatMap(series);
  const drivers = driversOf(condition, area);
  return { ...condition.charts, ...intervalRows(view), compared, chosen, peers, history, drivers, once: [{}] };
}

function driversOf(condition, area) {
  return condition.drivers
    .filter(({ contribution }) => contribution[area] != null)
    .map(({ driver, contribution }) => ({ driver, points: 100 * contribution[area] }))
    .sort((one, other) => Math.abs(other.points) - Math.abs(one.points));
}

async function draw(figure, ofThePage) {
  const { chart: name, candidate, plain } = figure.dataset;
  const residuals = ofThePage.residuals.map((row) => ({ ...row, is_chosen: String(row.candidate) === candidate }));
  const datasets = { ...ofThePage, residuals };
  const holder = figure.querySelector("div") ?? figure.appendChild(element("div", {}));
  const text = JSON.stringify(data.specs[name]);
  const spec = {
    ...JSON.parse(text),
    width: figure.clientWidth,
    autosize: { type: "fit-x", contains: "padding" },
    description: figure.querySelector("figcaption").textContent.trim(),
    datasets: Object.fromEntries(Object.entries(datasets).filter(([key]) => text.includes(`"name":"${key}"`))),
  };
  for (const { encoding } of plain == null ? [] : spec.layer) {
    for (const channel of [encoding.color, encoding.shape]) if (channel) channel.legend = null;
  }
  const renderer = CROWDED_CHARTS.includes(name) ? "canvas" : "svg";
  const { view } = await vegaEmbed(holder, spec, { actions: false, renderer, logLevel: LOG_ONLY_ERRORS });
  view.addEventListener("click", (_, item) => item?.datum?.area != null && pickArea(item.datum.area));
  views.set(figure, view);
}

let latestDrawing = 0;
let drawing = Promise.resolve();

// One chart at a time, so that typing is never held up. A newer call takes over from an older one.
function drawCharts(shown) {
  const own = ++latestDrawing;
  document.body.dataset.charts = "drawing";
  drawing = drawing.then(async () => {
    if (own !== latestDrawing) return;
    const datasets = datasetsOf(shown);
    views.forEach((view) => view.finalize());
    views.clear();
    for (const figure of document.querySelectorAll("figure[data-chart]")) {
      await new Promise((resolve) => setTimeout(resolve));
      if (own !== latestDrawing) return;
      if (figure.checkVisibility()) await draw(figure, datasets).catch(console.error);
    }
    document.body.dataset.charts = "drawn";
  });
}
