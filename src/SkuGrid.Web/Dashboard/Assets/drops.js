// Chosen files wait here until the server fetches them. Blazor's InputFile would lose some: it starts to listen
// a round trip after it appears, and forgets the files of one drop when the next comes.
const waiting = [];
let taken = [];

addEventListener("change", event => {
  if (event.target.type === "file") {
    waiting.push(...event.target.files);
    event.target.value = ""; // So that the same file can be chosen again.
  }
}, true);

window.drops = {
  take: () => (taken = waiting.splice(0)).map(({ name, size }) => ({ name, size })),
  open: index => taken[index],
};
