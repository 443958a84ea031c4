"use strict";

// A reviewer's decisions, until they are saved as the file that `closecall events` takes in.
const review = (() => {
  const [form, undo, save, status] = ["review", "undo", "save", "decided"].map((id) => document.getElementById(id));
  const { store } = document.getElementById("explorer").dataset;
  const decisions = new Map();
  let [event, unsaved, changed] = [null, false, () => {}];

  function refresh() {
    const decision = event && decisions.get(event.id);
    form.hidden = !event?.reviewable;
    form.elements.reason.value = decision?.reason ?? "";
    form.elements.related.checked = decision?.related ?? false;
    form.elements.related.parentElement.hidden = !event?.object || Boolean(event.facets);
    for (const button of form.querySelectorAll("button[value]")) {
      button.setAttribute("aria-pressed", decision?.real === (button.value === "real"));
    }
    undo.disabled = !decision;
    save.disabled = !decisions.size;
    const count = `${decisions.size} decision${decisions.size === 1 ? " is" : "s are"}`;
    status.textContent = decisions.size ? `${count} ${unsaved ? "not saved yet" : "saved"}.` : "Open an event to mark it as real or false.";
  }

  function change() {
    unsaved = decisions.size > 0;
    refresh();
    changed();
  }

  form.addEventListener("submit", (submit) => {
    submit.preventDefault();
    const { id, kind } = event;
    const { reason, related } = form.elements;
    decisions.set(id, { id, kind, real: submit.submitter.value === "real", reason: reason.value.trim(), related: related.checked || Boolean(event.facets) });
    change();
  });
  // What is saved has to be what the box shows.
  form.elements.related.addEventListener("change", ({ target }) => {
    if (!decisions.has(event.id)) return;
    decisions.get(event.id).related = target.checked;
    change();
  });
  undo.addEventListener("click", () => {
    decisions.delete(event.id);
    change();
    form.elements.reason.focus();
  });
  save.addEventListener("click", () => {
    const link = document.createElement("a");
    const text = JSON.stringify({ store, decisions: [...decisions.values()] }, null, 2);
    link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    link.download = "decisions.json";
    link.click();
    unsaved = false;
    refresh();
  });
  addEventListener("beforeunload", (leaving) => unsaved && leaving.preventDefault());
  refresh();

  return {
    decisions,
    onChange: (listener) => (changed = listener),
    show(next) {
      event = next;
      refresh();
    },
  };
})();
