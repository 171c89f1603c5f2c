// Chosen files wait with their box until the server fetches them. Blazor's InputFile would lose some: it starts to
// listen a round trip after it appears, and forgets the files of one drop when the next comes.
let taken = [];

addEventListener("change", ({ target: box }) => {
  if (box.type === "file") {
    (box.waiting ??= []).push(...box.files);
    box.value = ""; // So that the same file can be chosen again.
  }
}, true);

window.drops = {
  take: () => (taken = document.querySelector("input[type=file]")?.waiting?.splice(0) ?? []).map(({ name, size }) => ({ name, size })),
  open: index => taken[index],
};
