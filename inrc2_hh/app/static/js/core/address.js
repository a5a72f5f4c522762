// The part of the address after #, which says what is shown: a ward, a screen and a table.

export function addressOf(...parts) {
  return `#${parts.map(encodeURIComponent).join("/")}`;
}

export function shownParts() {
  try {
    return location.hash.slice(1).split("/").filter(Boolean).map(decodeURIComponent);
  } catch {
    return []; // It was typed by hand, and is no address of ours.
  }
}
