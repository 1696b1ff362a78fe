const TITLE = document.title;
const part = (id) => document.getElementById(id);

function withView(action) {
  const view = viewInAddress();
  if (isWhole(view.area) && view.condition === data.conditions[0]) action(view);
  else withEveryCondition(() => action(viewInAddress()));
}

function show(view) {
  const { area, condition } = view;
  const lost = view.isLost && element("p", { class: "note" }, `This report has no area “${view.chosen.area}”. Search for it by name.`);
  document.body.dataset.page = isWhole(area) ? "whole" : levelOf(area).placement;
  document.title = isWhole(area) ? TITLE : `${data.isSynthetic ? "SYNTHETIC: " : ""}Prevalence in ${data.areas.name[area]}`;
  part("area").replaceChildren(...[lost, ...(isWhole(area) ? [] : areaSummary(view))].filter(Boolean));
  for (const option of part("conditions").querySelectorAll("input, option")) option.checked = option.selected = option.value === condition.key;
  for (const own of document.querySelectorAll("[data-condition]")) own.hidden = own.dataset.condition !== condition.key;
  part("area-detail").replaceChildren(...areaDetail(view, change).filter(Boolean));
  drawCharts(view);
}

function change(choices) {
  const focused = document.activeElement.id;
  const top = scrollY;
  remember(choices);
  withView(show);
  scrollTo(0, top);
  part(focused)?.focus({ preventScroll: true });
}

let width = innerWidth;
addEventListener("resize", () => {
  if (width !== innerWidth) withView(drawCharts);
  width = innerWidth;
});
addEventListener("hashchange", () => {
  withView(show);
  scrollTo(0, 0);
  document.querySelector("#area h2")?.focus({ preventScroll: true });
});
part("conditions").addEventListener("change", ({ target }) => change({ condition: target.value }));
// A condition's name in a table leads to its list.
addEventListener("click", ({ target }) => {
  const condition = target.dataset?.choice;
  if (condition == null) return;
  change({ condition, ...(target.closest("#lists") && { level: BASE_LEVEL?.key }) });
  part("conditions").querySelector("select, :checked").focus({ preventScroll: true });
  part(data.conditions.length > 1 ? "conditions" : "area-detail").scrollIntoView();
});
// A chart cannot be drawn while it is folded away.
addEventListener("toggle", ({ target }) => target.querySelector("figure") && withView(drawCharts), true);
startSearch(pickArea);
withView(show);
