// Everything works without this script, except dropping files, a progress line that moves, and noticing work
// or menus that have not been saved.
const chooser = document.querySelector(".drop input[type=file]");
const carriesFiles = (event) => event.dataTransfer.types.includes("Files");

document.addEventListener("dragover", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault(); // or the browser would leave the page for the file
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  if (!carriesFiles(event) || (!chooser && event.target.type === "file")) return;
  event.preventDefault();
  if (!chooser) return;
  chooser.files = event.dataTransfer.files;
  chooser.form.requestSubmit(chooser.form.querySelector("button")); // the first keeps the work
});

let leaving = false; // for another page of the workbench
let edited = false; // numbers or menus that have been changed, and not sent yet
const unsaved = () => document.getElementById("unsaved");

document.addEventListener("input", (event) => { edited ||= Boolean(event.target.closest(".edited")); });
document.addEventListener("submit", (event) => {
  // A changed menu may change what is being agreed to, so the files are read again first.
  const menus = document.querySelector("form.reading");
  if (edited && menus && event.target.matches(".onward")) {
    event.preventDefault();
    return menus.requestSubmit(menus.querySelector("button[value=read]"));
  }
  leaving = true;
  edited &&= !event.target.matches(".edited");
});
document.addEventListener("click", (event) => {
  // The second click of a double click may land on the next page, and on another button.
  if (event.detail > 1 && event.target.closest("button, a.button")) return event.preventDefault();
  const link = event.target.closest("a[href]");
  if (!link || link.getAttribute("href").startsWith("#")) return;
  if (link.getAttribute("href") === "work.json") {
    unsaved()?.replaceWith(Object.assign(document.createElement("span"), { className: "saved", id: "saved", textContent: "Saved" }));
  }
  leaving = !link.hasAttribute("download") && !event.ctrlKey && !event.metaKey && !event.shiftKey;
});
window.addEventListener("pageshow", () => { leaving = false; });
window.addEventListener("beforeunload", (event) => {
  if (!edited && (leaving || !unsaved())) return;
  leaving = false;
  event.preventDefault();
});

const line = document.getElementById("progress");

async function follow() {
  try {
    const job = await (await fetch("progress")).json();
    if (leaving) return; // a reload would cancel a form that is on its way
    if (!job.running) {
      leaving = true;
      return location.reload();
    }
    line.textContent = job.text;
    document.querySelector("progress").value = job.seconds;
    setTimeout(follow, 250);
  } catch {
    line.textContent = "The workbench has stopped.";
  }
}
if (line) follow();
