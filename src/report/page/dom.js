// Children that are strings become text nodes, so nothing that a user wrote is ever parsed.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) {
    if (child !== undefined && child !== false && child !== "") element.append(child);
  }
  return element;
}

function button(label, title, onclick) {
  return make("button", {title, ariaLabel: title, onclick}, label);
}

function searchBox(placeholder, className, oninput) {
  return make("input", {type: "search", placeholder, ariaLabel: placeholder, className, oninput});
}

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

