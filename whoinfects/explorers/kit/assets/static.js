// Explorers on the static site: native controls that choose among precomputed frames.

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// A control's element, and how to read and set the index of its value.
function controlOf({ label, kind, options }, id) {
  if (kind === "radio") {
    const inputs = options.map(() => element("input", { type: "radio", name: id }));
    const labels = inputs.map((input, index) => element("label", {}, input, options[index]));
    return {
      node: element("fieldset", { class: "wiw-control" }, element("legend", {}, label), ...labels),
      get: () => inputs.findIndex((input) => input.checked),
      set: (index) => (inputs[index].checked = true),
    };
  }
  const slider = kind === "slider";
  const input = slider
    ? element("input", { id, type: "range", min: 0, max: options.length - 1, step: 1 })
    : element("select", { id }, ...options.map((text, value) => element("option", { value }, text)));
  const readout = element("span", { class: "wiw-readout", "aria-hidden": true });
  return {
    node: element("div", { class: "wiw-control" }, element("label", { for: id }, label), readout, input),
    get: () => Number(input.value),
    set(index) {
      input.value = index;
      if (!slider) return;
      readout.textContent = options[index];
      input.setAttribute("aria-valuetext", options[index]);
    },
  };
}

async function mount(root, number) {
  const explorer = await unpack(root.dataset.packed);
  delete root.dataset.packed;
  const figure = new Figure(explorer);
  const controls = explorer.controls.map((control, n) => controlOf(control, `wiw-${number}-${n}`));
  const mapped = (object, change) =>
    Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

  function move(indices) {
    controls.forEach((control, n) => control.set(indices[n]));
    const position = indices.reduce((sum, index, n) => sum * explorer.controls[n].options.length + index, 0);
    const { finding, tables } = explorer.frames[position];
    figure.show({ finding, tables: mapped(tables, (table) => mapped(table, (at) => explorer.pool[at])) });
  }

  const box = element("div", { class: "wiw-controls" }, ...controls.map((control) => control.node));
  box.addEventListener("input", () => move(controls.map((control) => control.get())));
  const buttons = [...explorer.presets, ["Reset", explorer.defaults]].map(([title, indices]) => {
    const button = element("button", { type: "button" }, title);
    button.addEventListener("click", () => move(indices));
    return button;
  });
  const presets = element("div", { class: "wiw-presets" }, ...buttons);
  root.setAttribute("role", "group");
  root.setAttribute("aria-label", explorer.name);
  root.replaceChildren(...(controls.length ? [box, presets] : []), figure.root);
  move(explorer.defaults);
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".wiw-explorer[data-packed]").forEach(mount);
});
