// Runs before the page is drawn, so that it never flashes in the other theme.
const root = document.documentElement;
root.dataset.theme = localStorage.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

addEventListener("click", event => {
  if (event.target.closest("[data-theme-switch]"))
    localStorage.theme = root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";

  // The page's base address would send this link to the overview.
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
