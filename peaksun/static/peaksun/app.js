// Conveniences only: every form also works without this file, and all arithmetic is the server's.
"use strict";

const stepForm = () => document.getElementById("step-form");
const hasUnsavedEdits = () => stepForm()?.hasAttribute("data-unsaved");

function noteEdit() {
  stepForm().setAttribute("data-unsaved", "");
  htmx.trigger("#panel", "htmx:abort"); // Its answer would be about older text.
  htmx.trigger(stepForm(), "edited");
}

function showConnectionNotice(reason) {
  const notice = document.getElementById("connection");
  notice.hidden = !reason;
  for (const text of notice.children) text.hidden = text.dataset.for !== reason;
}

function saveAndGoTo(step) {
  const button = Object.assign(document.createElement("button"), { name: "goto", value: step, hidden: true });
  stepForm().append(button);
  button.click();
}

function removeRow(row) {
  const neighbour = row.nextElementSibling ?? row.previousElementSibling;
  (neighbour?.querySelector("[data-removes-row]") ?? row.closest(".card").querySelector("[name=add]")).focus();
  row.remove();
}

async function copyText(button) {
  const box = document.getElementById(button.dataset.copies);
  box.select();
  try {
    await navigator.clipboard.writeText(box.value);
    button.textContent = "Copied";
  } catch {
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }
}

const editButtons = {
  "[data-removes-row]": (button) => removeRow(button.closest(".row")),
  "[data-clears]": (button) => document.getElementById(button.dataset.clears).replaceChildren(),
  "[data-fills]": (button) => (document.getElementById(button.dataset.fills).value = button.value),
};

// In the capture phase, to act before htmx follows a link or submits a form.
document.addEventListener("click", (event) => {
  const takeOver = () => {
    event.preventDefault();
    event.stopPropagation();
  };
  for (const [selector, edit] of Object.entries(editButtons)) {
    const button = event.target.closest(selector);
    if (button) {
      takeOver();
      edit(button);
      return noteEdit();
    }
  }
  const stepLink = event.target.closest("[data-goto]");
  if (stepLink && hasUnsavedEdits()) {
    takeOver();
    saveAndGoTo(stepLink.dataset.goto);
  }
  const copier = event.target.closest("[data-copies]");
  if (copier) copyText(copier);
}, true);

document.addEventListener("input", (event) => {
  if (event.target.closest("#step-form") && !event.target.matches("[data-not-an-edit]")) noteEdit();
});

window.addEventListener("beforeunload", (event) => {
  if (hasUnsavedEdits()) event.preventDefault();
});

document.addEventListener("htmx:configRequest", ({ detail }) => {
  // Signing in again in another tab changes the token that this page was given.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  if (token && detail.verb === "post") detail.parameters.csrfmiddlewaretoken = token;
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.target.isConnected) detail.shouldSwap = false; // A late answer for the step before.
});

document.addEventListener("htmx:afterSettle", ({ target, detail }) => {
  if (target === document.body) {
    const mistake = document.querySelector("[aria-invalid=true]");
    (mistake ?? document.querySelector("h1"))?.focus({ preventScroll: !mistake });
  } else if (detail.target.matches(".row-list")) {
    const name = detail.target.querySelector(".row:last-child input[type=text]");
    if (name && !name.value && !name.closest(".row").contains(document.activeElement)) name.focus();
    noteEdit();
  }
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) showConnectionNotice(null);
});
for (const failure of ["htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(failure, () => showConnectionNotice("offline"));
}
document.addEventListener("htmx:responseError", ({ detail }) => {
  showConnectionNotice([401, 403].includes(detail.xhr.status) ? "signed-out" : "failed");
});

const zone = document.querySelector("[data-local-zone]");
const localZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zone?.value === "UTC" && [...zone.options].some((option) => option.value === localZone)) zone.value = localZone;
