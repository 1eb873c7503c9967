// The live widget. Voilà pages load Vega themselves; elsewhere the kernel sends it, once a page.

function loadVega(model) {
  if (globalThis.vegaEmbed) return Promise.resolve();
  return new Promise((resolve) => {
    const waiting = (globalThis.wiwWaiting ??= []);
    waiting.push(resolve);
    model.on("msg:custom", async (_, [script]) => {
      await import(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
      for (const done of waiting.splice(0)) done();
    });
    // Ask again after a while, in case the first to ask belonged to a kernel that has gone.
    const ask = () => globalThis.vegaEmbed || model.send({});
    if (waiting.length === 1) ask();
    else setTimeout(ask, 3000);
  });
}

// ipywidgets does not tell assistive technology the names and values of all its controls.
function nameControls(box) {
  const set = (node, name, value) => node.getAttribute(name) === value || node.setAttribute(name, value);
  for (const slider of box.querySelectorAll(".widget-slider")) {
    const handle = slider.querySelector("[role=slider]");
    if (!handle) continue;
    set(handle, "aria-label", slider.querySelector(".widget-label").textContent);
    set(handle, "aria-valuetext", slider.querySelector(".widget-readout").textContent);
  }
  for (const radio of box.querySelectorAll(".widget-radio")) {
    set(radio, "role", "radiogroup");
    set(radio, "aria-label", radio.querySelector(".widget-label").textContent);
  }
  for (const row of box.querySelectorAll(".wiw-number-row")) {
    set(row, "role", "group");
    set(row, "aria-label", row.firstElementChild?.textContent ?? "");
  }
}

export default {
  render({ model, el }) {
    const figure = new Figure(model.get("design"));
    el.append(figure.root);
    const watcher = new MutationObserver(() => nameControls(el.closest(".wiw-explorer") ?? el));
    loadVega(model).then(() => {
      const show = () => figure.show(model.get("frame"));
      model.on("change:frame", show);
      watcher.observe(figure.root, { attributes: true });
      show();
    });
    return () => {
      watcher.disconnect();
      figure.close();
    };
  },
};
