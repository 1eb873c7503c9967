// The settings of a fit, and the button that runs it.

export default {
  render({ model, el }) {
    const { main, settling } = model.get("design");
    const inputs = {};
    const values = () => Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, input.value]));
    const send = (action) => model.send({ action, values: values() });
    const field = ({ name, label, help, choices }) => {
      const options = ["", ...choices].map((choice) => make("option", { value: choice }, choice || "not set"));
      inputs[name] = choices.length ? make("select", {}, ...options) : make("input", { type: "text" });
      inputs[name].addEventListener("change", () => send("change"));
      return make("label", {}, make("b", {}, label), inputs[name], make("span", { class: "wiw-hint" }, help));
    };
    const fields = (options) => make("div", { class: "wiw-fields" }, ...options.map(field));
    const summary = make("summary", {}, "If a file can be read in more than one way");
    const more = make("details", {}, summary, fields(settling));
    const [status, problem] = [make("p", { role: "status" }), alertBox()];
    const bar = make("progress", { "aria-label": "Fitting", hidden: "" });
    const notes = make("ul");
    const run = (action) => () => {
      bar.hidden = false;
      send(action);
    };
    const buttons = [button("Fit", run("fit"), { class: "wiw-main" }), button("Try the simulated example", run("example"))];
    watch(model, "state", (state) => {
      bar.hidden = true;
      status.textContent = state.status ?? "";
      say(problem, [state.problem]);
      notes.replaceChildren(...(state.notes ?? []).map((note) => make("li", {}, note)));
      if (state.ambiguous) more.open = true;
    });
    const row = make("div", { class: "wiw-buttons" }, ...buttons);
    el.append(make("div", { class: "wiw-form wiw-explorer" }, fields(main), more, row, bar, status, problem, notes));
  },
};
