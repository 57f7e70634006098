// Three ways in which Streamlit's grid loses an edit in the browser, before the server has heard of it.

// Typing opens a cell, but the first one only after its code has loaded, and until then each key replaces the
// one before: 1500 becomes 500. So those keys are collected, and typed once the cell is open.
function keepKeysWhileCellOpens() {
  let collected = null;
  const onKey = (event) => {
    const inGrid = event.target.closest?.('[data-testid="stDataFrame"] canvas');
    if (!inGrid || /^(Arrow|Tab|Enter|Escape)/.test(event.key)) collected = null;
    else if (event.key.length !== 1 || event.ctrlKey || event.metaKey) return;
    else if (collected === null) collected = /[\p{L}\p{N}\p{P}\p{S}]/u.test(event.key) ? "" : null;
    else {
      collected += event.key;
      event.preventDefault();
      event.stopPropagation();
    }
  };
  const onFocus = (event) => {
    if (!event.target.matches?.("#portal textarea")) return;
    const text = collected;
    collected = null;
    if (text) queueMicrotask(() => document.execCommand("insertText", false, text));
  };
  window.addEventListener("keydown", onKey, true);
  window.addEventListener("focusin", onFocus, true);
  window.addEventListener("pointerdown", () => (collected = null), true);
}

// An open cell sets a timer at every key. On a busy page, a letter's timer can fire after the Tab or Enter
// that followed it, and then closes the cell without its text. So the cell's handler hears only the keys that
// close it (the others still type), and its timer runs before the next key can reach the closing cell.
function commitTypedCells() {
  const setTimer = window.setTimeout;
  const onKey = (event) => {
    if (!event.target.closest?.("#portal .gdg-clip-region")) return;
    const closes = ["Tab", "Escape"].includes(event.key) || (event.key === "Enter" && !event.shiftKey);
    if (!closes) return event.stopPropagation();
    window.setTimeout = (callback, delay, ...rest) => {
      if (delay !== 0) return setTimer(callback, delay, ...rest);
      window.setTimeout = setTimer;
      queueMicrotask(callback);
      return 0;
    };
    setTimer(() => (window.setTimeout = setTimer));
  };
  window.addEventListener("keydown", onKey, true);
}

// A grid sends an edit a moment after it is made, and Streamlit drops it if the page changes first.
// So a click on a link or a button that closely follows an edit waits until the server has taken the edit.
function holdClicksAfterEdits() {
  const SEND_MS = 450;
  const LATEST_SEND_MS = 3000;
  const GIVE_UP_MS = 15000;
  const EDITORS = '[data-testid="stDataFrame"], #portal, [data-testid="stTextInput"]';
  const LEAVERS = '[data-testid="stPageLink"] a, [data-testid="stSidebar"] button';
  let edited = -Infinity;
  let released = false;
  let editToSend = false;
  let sentDuring = null;

  const sinceEdit = () => performance.now() - edited;
  const idle = () => document.querySelector('[data-test-script-state="notRunning"]');
  // A busy server looks idle until it starts the next run. Each run sets a new `linedesignRun`, after saving.
  const answered = () => sentDuring !== window.linedesignRun && idle();
  const taken = () => sinceEdit() > GIVE_UP_MS || (sinceEdit() > SEND_MS && answered());

  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) {
    // Of the messages that follow an edit, only the first can be it. Later ones may just poll a solve.
    if (editToSend && sinceEdit() < LATEST_SEND_MS) sentDuring = window.linedesignRun;
    editToSend = false;
    return send.call(this, message);
  };
  // A run of only a part of the page sets no `linedesignRun`, but its end shows that the server has caught up.
  new MutationObserver(() => idle() && (sentDuring = null)).observe(document.body, {
    subtree: true,
    attributeFilter: ["data-test-script-state"],
  });

  const note = (event) => {
    if (event.target.closest?.(EDITORS) || document.querySelector("#portal textarea")) {
      edited = performance.now();
      editToSend = true;
    }
  };
  for (const type of ["keydown", "paste", "cut", "pointerdown", "change"]) {
    window.addEventListener(type, note, true);
  }

  const release = (target) => {
    if (!taken()) return setTimeout(release, 25, target);
    released = true;
    target.click();
    released = false;
  };
  const hold = (event) => {
    const target = event.target.closest?.(LEAVERS);
    if (!target || released || taken() || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    release(target);
  };
  window.addEventListener("click", hold, true);
}

if (!window.linedesignKeepsEdits) {
  window.linedesignKeepsEdits = true;
  holdClicksAfterEdits();
  keepKeysWhileCellOpens();
  commitTypedCells();
}
