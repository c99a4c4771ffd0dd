// Makes a time in a description move the player there, without loading the page again.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-seconds]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const player = document.querySelector(link.hash);
  for (const other of document.querySelectorAll("audio, video")) {
    if (other !== player) other.pause();
  }
  player.currentTime = Number(link.dataset.seconds);
  player.focus();
  // A browser may refuse to start by itself; the player is then at the right place, paused.
  player.play().catch(() => {});
  history.replaceState(null, "", link.href);
});
