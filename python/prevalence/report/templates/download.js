const CSV_COLUMNS = [
  "population", "prevalence", "lower_95", "upper_95", "prediction_lower_95", "prediction_upper_95",
  "standardised_prevalence", "cases", "expected_cases", "register", "gap", "detection_ratio", "usual", "relative_ratio",
  "signal", "to_find", "visit_order", "low_since", "is_low_across_the_board", "no_signal_reason", "doubts", "explanation",
  "interval_note",
];
const CSV_HEADINGS = { usual: "fitted_register", to_find: "extra_at_upper_quartile", doubts: "reasons_for_doubt", explanation: "why_no_estimate" };

// Text that a spreadsheet would run as a formula gets an apostrophe in front, as in the exports.
function csvCell(value) {
  return typeof value === "string" ? `"${value.replace(/^[-=+@\t\r]/, "'$&").replaceAll('"', '""')}"` : String(value ?? "");
}

// The area, and those that it lists in visit order, for every condition.
function download(view) {
  const { area, level } = view;
  const headings = ["condition", "area_level", "area_code", "area_name", "part_here", ...CSV_COLUMNS, "is_synthetic"];
  const lines = [headings.map((key) => CSV_HEADINGS[key] ?? key).join()];
  for (const condition of data.conditions) {
    const listed = sorted(membersOf(area, level).map((own) => figuresOf(condition, own)), byVisit);
    for (const row of [...(area == null ? [] : [figuresOf(condition, area)]), ...(isOnlyLow(view) ? listed.filter(isLow) : listed)]) {
      const place = [condition.key, levelOf(row.area).key, row.code, row.name, shareIn(area, row.area) ?? 1];
      lines.push([...place, ...CSV_COLUMNS.map((key) => row[key]), data.isSynthetic].map(csvCell).join());
    }
  }
  // The mark in front tells Excel that it is UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", lines.join("\r\n"), "\r\n"], { type: "text/csv" }));
  const name = [data.isSynthetic && "SYNTHETIC", "prevalence", area != null && keyOf(area), isOnlyLow(view) && "low"].filter(Boolean).join("-");
  element("a", { href, download: `${name.replace(/[^\w-]/g, "-")}.csv` }).click();
}

function actions() {
  const mail = element("a", { id: "mail", class: "action", href: "mailto:" }, "Mail this page");
  // At the last moment, since the address changes with each choice.
  for (const event of ["pointerdown", "focus", "click"]) {
    mail.addEventListener(event, () => {
      mail.href = `mailto:?subject=${encodeURIComponent(document.title)}&body=${encodeURIComponent(location.href)}`;
    });
  }
  const save = button("Download as CSV", { class: "action" }, () => withEveryCondition(() => download(viewInAddress())));
  return element("p", { class: "actions" }, save, button("Print", { class: "action" }, () => print()), mail);
}
