// Every page works without this. It adds what needs a script: printing, copying, and going back to a form as it was typed.
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}
for (const button of navigator.clipboard ? document.querySelectorAll("[data-copy]") : []) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = "Copied";
  });
}
for (const link of history.length > 1 ? document.querySelectorAll("[data-back]") : []) {
  link.addEventListener("click", event => {
    event.preventDefault();
    history.back();
  });
}
