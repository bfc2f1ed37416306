// Everything works without this script, except dropping files and a progress line that moves.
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
  // With files already there, it is for the person to say whether these replace them.
  const buttons = chooser.form.querySelectorAll("button");
  if (buttons.length === 1) chooser.form.requestSubmit();
  else buttons[0].focus();
});

const line = document.getElementById("progress");
let leaving = false; // a reload would cancel a form that is on its way
document.addEventListener("submit", () => { leaving = true; });

async function follow() {
  try {
    const job = await (await fetch("progress")).json();
    if (leaving) return;
    if (!job.running) return location.reload();
    line.textContent = job.text;
    document.querySelector("progress").value = job.seconds;
    setTimeout(follow, 250);
  } catch {
    line.textContent = "The server has stopped.";
  }
}
if (line) follow();
