// Runs before the page is drawn, so that it never flashes in the other theme.
const root = document.documentElement;
root.dataset.theme = localStorage.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

addEventListener("click", event => {
  if (event.target.closest("[data-theme-switch]"))
    localStorage.theme = root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";

  if (event.target.closest("[data-reload]"))
    location.reload();
  if (event.target.closest("a[href]"))
    sessionStorage[location.href] = scrollY;
  if (event.target.closest(".pager a"))
    scrollTo(0, 0);

  // The button goes with the change that it undoes.
  event.target.closest(".undo")?.closest("tr").querySelector("input").focus();

  // The page's base address would send this link to the first page.
  if (event.target.closest(".skip")) {
    event.preventDefault();
    event.stopPropagation();
    document.getElementById("main").focus();
  }
}, true);

// The grid takes these keys for its own cursor, away from the links and boxes in its cells.
addEventListener("keydown", event => {
  if (event.target.closest?.(".rz-data-grid") && event.target.matches("a, input, button"))
    event.stopPropagation();
}, true);

// Enter and the arrows walk down and up a column of quantities. Leaving a box is what saves it.
const steps = { Enter: 1, ArrowDown: 1, ArrowUp: -1 };
addEventListener("keydown", event => {
  if (!event.target.matches?.(".quantity") || !(event.key in steps))
    return;

  const boxes = [...document.querySelectorAll(".quantity")];
  const next = boxes[boxes.indexOf(event.target) + steps[event.key]];
  if (next) {
    event.preventDefault();
    next.focus();
    next.select();
  }
});

window.editFirstQuantity = () => {
  const box = document.querySelector(".quantity");
  box?.focus();
  box?.select();
};

// A list arrives after its page, when the browser has already given up restoring the place in it.
addEventListener("popstate", () => {
  const place = Number(sessionStorage[location.href] ?? 0), restoring = new MutationObserver(() => scrollTo(0, place));
  restoring.observe(document.body, { childList: true, subtree: true });
  setTimeout(() => restoring.disconnect(), 2000);
  for (const input of ["wheel", "pointerdown", "keydown"])
    addEventListener(input, () => restoring.disconnect(), { once: true });
});

window.download = href => Object.assign(document.createElement("a"), { href, download: "" }).click();

// A browser that allows no new tab gets the file in this one.
window.show = href => void (open(href) ?? location.assign(href));
