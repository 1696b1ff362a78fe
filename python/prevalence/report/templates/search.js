const MATCHES_SHOWN = 10;
const plain = (text) => text.normalize("NFD").replace(/[\p{M}'’]/gu, "").toLowerCase();

function startSearch(onPick) {
  const [box, list, status] = ["search", "matches", "match-count"].map((id) => document.getElementById(id));
  const { name, code } = data.areas;
  const texts = name.map((own, area) => plain(`${own} ${code[area]}`));
  let shown = [];
  let active = 0;

  function matches(query) {
    const words = query.split(/\s+/);
    const found = texts.flatMap((text, area) => (words.every((word) => text.includes(word)) ? [area] : []));
    const isExact = (area) => texts[area].endsWith(` ${query}`) || texts[area].startsWith(`${query} `);
    return [...found.filter(isExact), ...found.filter((area) => !isExact(area))];
  }

  function show(areas) {
    shown = areas;
    list.replaceChildren(...areas.map((area, place) => {
      const where = element("span", { class: "quiet" }, ` ${levelOf(area).name} ${code[area]}`);
      const option = element("li", { role: "option", id: `match-${place}` }, name[area], where);
      // Before the box loses the focus, which closes the list.
      option.addEventListener("mousedown", () => pick(area));
      return option;
    }));
    list.hidden = !areas.length;
    box.setAttribute("aria-expanded", areas.length > 0);
    mark(0);
  }

  function mark(place) {
    active = (place + shown.length) % shown.length || 0;
    [...list.children].forEach((option, own) => option.setAttribute("aria-selected", own === active));
    box.setAttribute("aria-activedescendant", shown.length ? `match-${active}` : "");
  }

  function pick(area) {
    show([]);
    box.value = status.textContent = "";
    onPick(area);
  }

  function search() {
    const query = plain(box.value).trim();
    const found = query ? matches(query) : [];
    show(found.slice(0, MATCHES_SHOWN));
    status.textContent = query && `Areas that match: ${count(found.length)}`;
  }

  const hasFigures = (row) => (row.prevalence ?? row.register) != null;
  box.placeholder = `Such as ${code.findLast((_, area) => hasFigures(figuresOf(data.conditions[0], area))) ?? "a name"}`;
  box.addEventListener("input", search);
  box.addEventListener("blur", () => show([]));
  box.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") shown.length ? mark(active + 1) : search();
    else if (event.key === "ArrowUp") mark(active - 1);
    else if (event.key === "Escape") show([]);
    else if (event.key === "Enter" && shown.length) pick(shown[active]);
    else return;
    event.preventDefault();
  });
  if (box.value) search();
}
