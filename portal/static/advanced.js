// Offers the chosen collection's fields without a trip to the server.
const form = document.querySelector("form.advanced");
const fields = JSON.parse(form.dataset.fields);
const collection = form.querySelector("select[name=collection]");

collection.addEventListener("change", () => {
  const offered = new Map(fields[collection.value]);
  for (const select of form.querySelectorAll("select.field")) {
    const [any, chosen] = [select.options[0], select.selectedOptions[0]];
    select.replaceChildren(any, ...[...offered].map(([name, label]) => new Option(label, name)));
    // Dropping a field that this collection lacks would change the search unnoticed.
    if (chosen.value && !offered.has(chosen.value)) select.append(chosen);
    select.value = chosen.value;
  }
});
