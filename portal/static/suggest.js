// Turns each search box into a combobox (the WAI-ARIA list pattern). Without scripts it is a plain box.
const settings = document.currentScript.dataset;
const kinds = JSON.parse(settings.kinds);
const PAUSE_MS = 150;

const element = (name, properties) => Object.assign(document.createElement(name), properties);

function combobox(input, number) {
  const list = element("ul", { id: `suggestions-${number}`, className: "suggestions", hidden: true });
  const status = element("span", { className: "unseen" });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", settings.label);
  status.setAttribute("aria-live", "polite");
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  input.autocomplete = "off";
  input.after(list, status);

  let suggestions = [];
  let active = -1;
  let timer;
  let request;

  function activate(index) {
    active = index;
    [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === index));
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  function show(found) {
    suggestions = found;
    list.replaceChildren(...found.map(option));
    list.hidden = !found.length;
    input.setAttribute("aria-expanded", found.length > 0);
    status.textContent = found.length ? `${settings.label}: ${found.length}` : "";
    activate(-1);
  }

  function option(suggestion, at) {
    const item = element("li", { id: `${list.id}-${at}`, onclick: () => choose(suggestion) });
    item.setAttribute("role", "option");
    item.append(element("span", { textContent: suggestion.text }), element("small", { textContent: kinds[suggestion.kind] }));
    return item;
  }

  function choose(suggestion) {
    close();
    if (!suggestion.q) return location.assign(suggestion.url);
    // Through the form, so that the chosen filters and tick boxes stay.
    input.value = suggestion.q;
    input.form.requestSubmit();
  }

  function cancel() {
    clearTimeout(timer);
    request?.abort();
  }

  function close() {
    cancel();
    show([]);
  }

  async function fetchSuggestions() {
    const { signal } = (request = new AbortController());
    try {
      const response = await fetch(`${settings.url}?${new URLSearchParams({ q: input.value })}`, { signal });
      show(response.ok ? (await response.json()).suggestions : []);
    } catch {
      if (!signal.aborted) show([]);
    }
  }

  function ask() {
    cancel();
    activate(-1);
    if (input.value.trim() && input.value.length <= settings.longest) timer = setTimeout(fetchSuggestions, PAUSE_MS);
    else show([]);
  }

  function onKey(event) {
    // While an input method is composing, the arrows and Enter pick its characters.
    if (event.isComposing || event.keyCode === 229) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && list.hidden) ask();
    else if (step) activate(((active + 1 + step + suggestions.length + 1) % (suggestions.length + 1)) - 1);
    else if (event.key === "Enter" && active >= 0) choose(suggestions[active]);
    else if (event.key === "Escape" && !list.hidden) close();
    else return;
    event.preventDefault();
  }

  input.addEventListener("input", (event) => event.isComposing || ask());
  input.addEventListener("compositionstart", close);
  input.addEventListener("compositionend", ask);
  input.addEventListener("keydown", onKey);
  input.addEventListener("blur", close);
  // Or the box would lose the focus, and the list close, before a click landed.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  show([]);
}

document.querySelectorAll(".search-line input[name=q]").forEach(combobox);
