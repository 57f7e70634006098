// A grid sends an edit a moment after it is made, and Streamlit drops it if the page changes first.
// So a click on a link or a button that closely follows an edit waits until the server has taken the edit.
if (!window.linedesignHoldsClicks) {
  window.linedesignHoldsClicks = true;
  const SEND_MS = 450;
  const GIVE_UP_MS = 5000;
  const EDITORS = '[data-testid="stDataFrame"], #portal, [data-testid="stTextInput"]';
  const LEAVERS = '[data-testid="stPageLink"] a, [data-testid="stSidebar"] button';
  let edited = -Infinity;
  let released = false;

  const sinceEdit = () => performance.now() - edited;
  const idle = () => document.querySelector('[data-test-script-state="notRunning"]');
  const taken = () => sinceEdit() > GIVE_UP_MS || (sinceEdit() > SEND_MS && idle());

  const note = (event) => {
    if (event.target.closest?.(EDITORS) || document.querySelector("#portal textarea")) {
      edited = performance.now();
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
