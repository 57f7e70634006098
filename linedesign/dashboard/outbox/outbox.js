// Streamlit drops a message that a page switch or a reload overtakes. So an edit stays here, and in the browser's
// storage, until the server says that it has it. The server ignores one that it has had before.
class Outbox {
  static PREFIX = "linedesign-edit:";
  edits = [];
  onPost = () => {};
  #projects = new Set();
  #clock = 0;

  post(edit) {
    this.#clock = Math.max(this.#clock + 1, Date.now());
    const id = `${this.#clock}-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
    const posted = { ...edit, id };
    this.edits.push(posted);
    // An undo holds only for the tab that has seen what it takes back.
    if (edit.kind !== "step") this.#store((storage) => storage.setItem(Outbox.PREFIX + id, JSON.stringify(posted)));
    this.onPost();
    return posted;
  }

  // Takes over what a reloaded or closed tab has left unsent.
  adopt(project) {
    if (this.#projects.has(project)) return;
    this.#projects.add(project);
    this.#store((storage) => {
      const keys = Object.keys(storage).filter((key) => key.startsWith(Outbox.PREFIX));
      const left = keys.sort().map((key) => JSON.parse(storage.getItem(key)));
      this.edits.unshift(...left.filter((edit) => edit.project === project));
    });
  }

  forget(ids) {
    const done = new Set(ids);
    for (const { id } of this.edits) if (done.has(id)) this.#store((storage) => storage.removeItem(Outbox.PREFIX + id));
    this.edits = this.edits.filter(({ id }) => !done.has(id));
  }

  // Where storage is full or forbidden, edits still wait in memory.
  #store(use) {
    try {
      use(localStorage);
    } catch (error) {
      console.warn("Unsent edits will not outlast a reload.", error);
    }
  }
}

const outbox = (window.linedesignOutbox ??= new Outbox());

// Undo is -1, redo 1, and any other key 0.
function stepsOfKey({ key, ctrlKey, metaKey, shiftKey, altKey }) {
  if (!(ctrlKey || metaKey) || altKey) return 0;
  return { z: shiftKey ? 1 : -1, y: 1 }[key.toLowerCase()] ?? 0;
}
