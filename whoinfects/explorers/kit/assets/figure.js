// A finding, its charts and their numbers. Both the static book and the live widget draw with it.
// Labels may come from users' files, so they only ever enter the page as text.

function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function rowsOf(columns) {
  const entries = Object.entries(columns);
  return (entries[0]?.[1] ?? []).map((_, row) => {
    const record = {};
    for (const [name, values] of entries) record[name] = values[row];
    return record;
  });
}

// Vega parses dates when it first loads a table, but not when the table is swapped.
function timed(rows) {
  for (const row of rows) if (typeof row.date === "string") row.date = Date.parse(row.date);
  return rows;
}

function tablesOf(spec) {
  const own = spec.data?.name ? [spec.data.name] : [];
  return [...new Set([...own, ...(spec.layer ?? []).flatMap(tablesOf)])];
}

function csvOf(columns) {
  const cell = (value) => {
    if (typeof value !== "string") return value ?? "";
    const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
    return `"${text.replaceAll('"', '""')}"`;
  };
  const lines = [Object.keys(columns), ...rowsOf(columns).map(Object.values)];
  return lines.map((line) => line.map(cell).join(",")).join("\n") + "\n";
}

function numbersOf(name, columns) {
  const shown = 1000;
  const rows = rowsOf(columns);
  const cells = (tag, values) => element("tr", {}, ...values.map((v) => element(tag, {}, v ?? "")));
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(csvOf(columns))}`;
  const table = element(
    "table",
    {},
    element("thead", {}, cells("th", Object.keys(columns))),
    element("tbody", {}, ...rows.slice(0, shown).map((row) => cells("td", Object.values(row)))),
  );
  const cut = rows.length > shown ? `, of which the first ${shown} are shown` : "";
  const link = element("a", { href, download: `${name}.csv` }, `${name}.csv`);
  return [
    element("p", {}, link, ` (${rows.length} ${rows.length === 1 ? "row" : "rows"}${cut})`),
    element("div", { class: "wiw-scroll", tabindex: 0, role: "group", "aria-label": name }, table),
  ];
}

// A line should not break inside an age band or a week.
function unbroken(text) {
  const parts = text.split(/(\d+-W?\d+)/);
  return parts.map((part, n) => (n % 2 ? element("span", { style: "white-space: nowrap" }, part) : part));
}

function legendOf(keys) {
  const items = keys.map(({ label, colour, shape }) => {
    const swatch = element("span", { class: `wiw-key wiw-key-${shape}` });
    swatch.style.color = colour;
    return element("li", {}, swatch, label);
  });
  return items.length ? [element("ul", { class: "wiw-legend" }, ...items)] : [];
}

class Figure {
  constructor(design) {
    this.design = design;
    this.finding = element("p", { class: "wiw-finding", "aria-live": "polite" });
    this.panels = design.panels.map((panel) => {
      return { ...panel, host: element("div", { "aria-hidden": true }), tables: tablesOf(panel.spec), drawn: {} };
    });
    const boxes = this.panels.map(({ half, title, description, legend, host }) => {
      const chart = element("div", { class: "wiw-chart", role: "img", "aria-label": description }, host);
      const heading = element("div", {}, element("p", { class: "wiw-title" }, title), ...legendOf(legend));
      return element("div", { class: half ? "wiw-panel wiw-half" : "wiw-panel" }, heading, chart);
    });
    this.numbers = element("div");
    const summary = element("summary", {}, "Description and numbers");
    const descriptions = this.panels.map((panel) => element("p", {}, panel.description));
    this.details = element("details", { class: "wiw-numbers" }, summary, ...descriptions, this.numbers);
    this.details.addEventListener("toggle", () => this.listNumbers());
    const note = design.note ? [element("p", { class: "wiw-note" }, design.note)] : [];
    const grid = element("div", { class: "wiw-panels" }, ...boxes);
    this.root = element("div", { class: "wiw-figure" }, this.finding, grid, ...note, this.details);
    this.watcher = new ResizeObserver(() => this.frame && this.show(this.frame));
    this.watcher.observe(grid);
  }

  // Frames that arrive during a repaint are dropped, all but the last.
  async show(frame) {
    this.frame = frame;
    this.outdated = true;
    if (this.painting) return;
    this.painting = true;
    try {
      while (this.outdated) {
        this.outdated = false;
        const { finding, tables } = this.frame;
        const drawn = await Promise.all(this.panels.map((panel) => this.paint(panel, tables)));
        if (this.finding.textContent !== finding) this.finding.replaceChildren(...unbroken(finding));
        this.listNumbers();
        if (drawn.every(Boolean)) this.root.dataset.paints = Number(this.root.dataset.paints ?? 0) + 1;
      }
    } finally {
      this.painting = false;
    }
  }

  async paint(panel, tables) {
    const width = Math.floor(panel.host.clientWidth);
    if (!width) return false; // hidden for now; the watcher calls again
    const changed = panel.tables.filter((name) => {
      const before = panel.drawn[name];
      panel.drawn[name] = JSON.stringify(tables[name]);
      return before !== panel.drawn[name];
    });
    if (!panel.view || panel.width !== width) {
      panel.view?.finalize();
      const datasets = Object.fromEntries(panel.tables.map((name) => [name, timed(rowsOf(tables[name]))]));
      const options = { actions: false, renderer: "svg", defaultStyle: false };
      panel.width = width;
      panel.view = (await vegaEmbed(panel.host, { ...panel.spec, width, datasets }, options)).view;
    } else if (changed.length) {
      for (const name of changed) panel.view.data(name, timed(rowsOf(tables[name])));
      await panel.view.resize().runAsync();
    }
    return true;
  }

  listNumbers() {
    if (!this.details.open || !this.frame) return;
    const tables = Object.entries(this.frame.tables);
    this.numbers.replaceChildren(...tables.flatMap(([name, columns]) => numbersOf(name, columns)));
  }

  close() {
    this.watcher.disconnect();
    for (const panel of this.panels) panel.view?.finalize();
  }
}
