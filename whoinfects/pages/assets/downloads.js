// Buttons that ask the kernel for a file, and hand its bytes to the browser.

export default {
  render({ model, el }) {
    const status = make("p", { class: "wiw-hint", role: "status" });
    const row = make("div", { class: "wiw-buttons" });
    const problem = alertBox();
    const waiting = new Set();
    const ask = (name) => {
      if (waiting.has(name)) return;
      waiting.add(name);
      say(problem, []);
      status.textContent = `Preparing ${name}…`;
      model.send({ name });
    };
    model.on("msg:custom", ({ name, error }, buffers) => {
      if (!waiting.delete(name)) return; // another view of this widget asked
      status.textContent = error ? "" : `${name} is in your downloads.`;
      if (error) say(problem, [error]);
      else save(name, buffers[0]);
    });
    watch(model, "labels", (labels) =>
      row.replaceChildren(...Object.entries(labels).map(([name, label]) => button(label, () => ask(name)))),
    );
    el.append(make("div", { class: "wiw-form wiw-downloads" }, row, status, problem));
  },
};
