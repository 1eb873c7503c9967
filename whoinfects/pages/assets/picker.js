// One input file: choose or drop it, and see how it was read.

function previewOf(label, { headings, rows }) {
  const line = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  const body = make("tbody", {}, ...rows.map((row) => line("td", row)));
  return scrolling(`${label}, as read`, make("table", {}, make("thead", {}, line("th", headings)), body));
}

export default {
  render({ model, el }) {
    const { label, hint, accept, limit, template, removable } = model.get("design");
    const status = make("p", { role: "status" });
    const reading = make("div");
    const problem = alertBox();

    // A message beyond the server's limit would cut the connection, so the size is checked here.
    async function send(file) {
      if (!file) return;
      if (file.size > limit) {
        const size = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
        return say(problem, [`${file.name} has ${size(file.size)}, and the limit is ${size(limit)}. It was not sent.`]);
      }
      status.textContent = `Reading ${file.name}…`;
      try {
        model.send({ action: "upload", name: file.name }, undefined, [await file.arrayBuffer()]);
      } catch {
        status.textContent = model.get("state").status ?? "";
        say(problem, [`The browser could not open ${file.name}. Choose it again.`]);
      }
    }

    const input = make("input", { type: "file", accept, hidden: "" });
    input.addEventListener("change", () => send(input.files[0]).then(() => (input.value = "")));
    const named = (text) => ({ "aria-label": `${text}: ${label}` });
    const choose = button("Choose a file", () => input.click(), { ...named("Choose a file"), "aria-describedby": problem.id });
    const remove = button("Remove", () => (model.send({ action: "remove" }), choose.focus()), named("Remove"));
    const example = template ? [button("Template", () => save(template.name, template.text), named("Template"))] : [];
    const box = make(
      "fieldset",
      {
        class: "wiw-form wiw-picker",
        ondragover: (event) => event.preventDefault(),
        ondrop: (event) => (event.preventDefault(), send(event.dataTransfer.files[0])),
      },
      make("legend", {}, label),
      make("p", { class: "wiw-hint" }, hint),
      make("div", { class: "wiw-buttons" }, choose, ...example, remove, input),
      status,
      problem,
      reading,
    );
    watch(model, "state", (state) => {
      status.textContent = state.status ?? "";
      remove.hidden = !(removable && state.status);
      say(problem, [state.problem]);
      const notes = state.notes?.length ? [make("ul", {}, ...state.notes.map((note) => make("li", {}, note)))] : [];
      const rows = state.preview ? [make("details", {}, make("summary", {}, state.preview.title), previewOf(label, state.preview))] : [];
      reading.replaceChildren(...notes, ...rows);
    });
    el.append(box);
  },
};
