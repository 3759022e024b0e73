// Texts that were replaced as a whole, so that no click can lose one.
import { button, byId, download, element } from "./dom.js";
import * as editor from "./editor.js";
import { dismiss, notify } from "./notices.js";
import { recall, remember } from "./storage.js";

const MOST_KEPT = 40;
let key;
let fileName;
let kept = [];

export function start(subject, nameOfFile) {
  key = `earlier ${subject}`;
  fileName = nameOfFile;
  kept = recall(key) ?? [];
  byId("open-earlier").hidden = !kept.length;
  byId("open-earlier").onclick = open;
}

export function keep(text, label) {
  if (!text.trim()) return;
  const others = [...kept, ...(recall(key) ?? [])].sort((a, b) => b.time - a.time); // another tab may have added some
  const entries = [{ text, label, time: Date.now() }, ...others];
  kept = entries.filter((entry, index) => entries.findIndex((each) => each.text === entry.text) === index);
  kept = kept.slice(0, MOST_KEPT);
  remember(key, kept);
  byId("open-earlier").hidden = false;
}

// Put in another text, and offer the way back. `what` names it, as in "the design".
export function replaceText(newText, what, remark = "") {
  const before = editor.text();
  keep(before, `Before ${what}`);
  editor.replace(newText);
  if (!before.trim()) return;
  const undo = () => {
    if (editor.text() !== newText) keep(editor.text(), "Before undoing");
    editor.replace(before);
    dismiss("replaced");
  };
  notify("replaced", `The text now has ${what}. ${remark}`, { actions: { Undo: undo } });
}

// The same for a text that gearnet has rewritten.
export function useRewritten({ text, remark }, what) {
  replaceText(text, what, remark);
}

function entryOf({ text, label, time }) {
  const restore = () => {
    byId("earlier").close();
    replaceText(text, "an earlier version");
  };
  const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const actions = [button("Restore", restore), button("Download", () => download(`earlier-${fileName()}`, text))];
  return element(
    "details",
    {},
    element("summary", {}, `${label}, ${when}`),
    element("pre", { tabIndex: 0 }, text),
    element("p", { className: "actions" }, ...actions),
  );
}

function open() {
  byId("earlier-list").replaceChildren(...kept.map(entryOf));
  byId("earlier-list").firstChild.open = true;
  byId("earlier").showModal();
}
