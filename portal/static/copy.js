// Shows the copy buttons, which are of no use without a script.
for (const button of document.querySelectorAll("button[data-copies]")) {
  const source = document.getElementById(button.dataset.copies);
  const status = button.nextElementSibling;
  button.hidden = false;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(source.textContent);
      status.textContent = button.dataset.done;
    } catch {
      // A page served over plain HTTP has no clipboard.
      getSelection().selectAllChildren(source);
      status.textContent = document.execCommand("copy") ? button.dataset.done : button.dataset.failed;
    }
  });
  button.addEventListener("blur", () => (status.textContent = ""));
}
