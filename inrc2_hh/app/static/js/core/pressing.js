// A click is lost if its button is drawn anew between the press and the release.

/** A function that draws and returns true, or else calls `again` once the click is over. */
export function waitingForClicks(draw, again) {
  let isPressed = false;
  let isOwed = false;

  function release() {
    isPressed = false;
    if (isOwed) again();
  }

  document.addEventListener("pointerdown", (event) => {
    isPressed = event.button === 0 && Boolean(event.target.closest("a, button, label, summary"));
  });
  for (const type of ["pointerup", "pointercancel"]) {
    document.addEventListener(type, () => setTimeout(release));
  }

  return () => {
    isOwed = isPressed;
    if (!isPressed) draw();
    return !isPressed;
  };
}
