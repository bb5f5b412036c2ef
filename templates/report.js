// Pointing at a field lights up its octets, and pointing at an octet lights up its field.
function light(event) {
  document.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
  const message = event.target.closest(".opened");
  if (!message) return;
  const columns = [".hex i", ".chars i"].map((cells) => [...message.querySelectorAll(cells)]);
  const octet = Math.max(...columns.map((cells) => cells.indexOf(event.target)));
  const holdsOctet = ({ dataset }) => +dataset.start <= octet && octet < +dataset.end;
  const line = event.target.closest("[data-start]") ?? [...message.querySelectorAll(".tree div")].findLast(holdsOctet);
  if (!line) return;
  const lit = columns.flatMap((cells) => cells.slice(+line.dataset.start, +line.dataset.end));
  [line, ...lit].forEach((element) => element.classList.add("lit"));
}
document.addEventListener("mouseover", light);
document.addEventListener("focusin", light);

// A link to a message opens it.
function openTarget() {
  document.querySelector("details:target")?.setAttribute("open", "");
}
addEventListener("hashchange", openTarget);
addEventListener("load", openTarget);
