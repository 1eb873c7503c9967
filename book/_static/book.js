// Whatever scrolls sideways on a narrow screen must be within reach of the keyboard.
function reachScrollers() {
  const wide = "div.math, .cell_output .output, .highlight pre, .pst-scrollable-table-container";
  for (const node of document.querySelectorAll(wide)) {
    if (node.scrollWidth > node.clientWidth) node.tabIndex = 0;
  }
}
window.addEventListener("load", () => {
  new ResizeObserver(reachScrollers).observe(document.querySelector("article") ?? document.body);
});
