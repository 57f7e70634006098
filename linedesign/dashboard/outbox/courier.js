// On every page: sends the outbox, again until it is answered, and says so when that takes long.
const BATCH = 50;
const RESEND_MS = 3000;
const LONGEST_HOLD_MS = 15000;
const PAUSE_FOR_A_SWITCH_MS = 120000;
const DOWNLOADS = '[data-testid="stDownloadButton"] button';
const RUNNING = '[data-testid="stApp"][data-test-script-state="running"]';

const on = (type, act) => window.addEventListener(type, act, true);

// The setting whose input this is, with its present text, if it is that kind of widget.
function settingAt(input, widget) {
  const holder = input.closest?.(`[data-testid="${widget}"] input`)?.closest('[class*="st-key-setting-"]');
  const [, name, project] = holder?.className.match(/st-key-setting-(\w+)-(\w+)/) ?? [];
  return name ? { input, name, project, was: input.value } : null;
}

class Courier {
  #sent = new Set();
  #timer = null;
  #typing = null;
  #choosing = null;
  #held = null;
  #linkTimer = null;
  #download = null;

  constructor() {
    this.#watchSettings();
    this.#watchChoices();
    window.addEventListener("click", (event) => this.#holdLink(event), true);
    window.addEventListener("click", (event) => this.#holdDownload(event), true);
    window.addEventListener("keydown", (event) => this.#undoByKey(event));
    document.documentElement.dataset.courier = "watching";
  }

  update({ data, parentElement, setStateValue }) {
    if (data.place !== this.place) {
      this.#sent.clear();
      this.#download = null;
    }
    this.place = data.place;
    this.undoesIn = data.undoes ? data.project : null;
    this.notice = parentElement.querySelector("p");
    this.setStateValue = setStateValue;
    outbox.onPost = () => this.#send();
    outbox.adopt(data.project);
    outbox.forget(data.done);
    if (outbox.edits.slice(0, BATCH).some(({ id }) => !this.#sent.has(id))) this.#send();
    if (outbox.edits.length) return;
    clearTimeout(this.#timer);
    this.notice.hidden = true;
    if (this.#held) this.#followLinkAfter(0);
    if (this.#download) this.#downloadWhenDrawn();
  }

  // A file that is asked for before the page's edits are saved would lack them: an offer would have the old price.
  #holdDownload(event) {
    const button = event.target.closest?.(DOWNLOADS);
    if (!button || !event.isTrusted || !outbox.edits.length) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.#download = button.textContent;
  }

  // The edit redraws the page, which gives the button a new file, or disables it.
  #downloadWhenDrawn() {
    if (!this.#download || outbox.edits.length) return;
    if (document.querySelector(RUNNING)) return void setTimeout(() => this.#downloadWhenDrawn(), 50);
    const label = this.#download;
    this.#download = null;
    [...document.querySelectorAll(DOWNLOADS)].find((each) => each.offsetParent && each.textContent === label)?.click();
  }

  // An input keeps Ctrl+Z for its own text, and a grid does not let the key get here.
  #undoByKey(event) {
    const steps = stepsOfKey(event);
    const isTyping = event.composedPath()[0].matches?.("input, textarea");
    if (!steps || !this.undoesIn || isTyping || document.querySelector('[role="dialog"]')) return;
    event.preventDefault();
    outbox.post({ kind: "step", steps, project: this.undoesIn });
  }

  // A message from this page would call off the switch to the next, which should also show the edit from the start.
  // Even with no edit waiting, an input that the click has left sends its text from a timer, which must go first.
  #holdLink(event) {
    const link = event.target.closest?.('[data-testid="stPageLink"] a');
    if (!link || !event.isTrusted || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.#held = { link, href: link.href };
    this.#followLinkAfter(outbox.edits.length ? LONGEST_HOLD_MS : 0);
  }

  #followLinkAfter(delay) {
    clearTimeout(this.#linkTimer);
    this.#linkTimer = setTimeout(() => this.#followLink(), delay);
  }

  #followLink() {
    const { link, href } = this.#held;
    this.#held = null;
    // If edits are still waiting, the next page sends them. From here they would call off the switch.
    if (outbox.edits.length) this.#resendAfter(PAUSE_FOR_A_SWITCH_MS);
    const links = [link, ...document.querySelectorAll('[data-testid="stPageLink"] a')];
    links.find((each) => each.isConnected && each.href === href)?.click();
  }

  #send() {
    const edits = outbox.edits.slice(0, BATCH);
    this.#sent = new Set(edits.map(({ id }) => id));
    this.setStateValue("batch", { edits, at: Date.now() });
    this.#resendAfter(RESEND_MS);
  }

  #resendAfter(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.notice.hidden = false;
      this.#send();
    }, delay);
  }

  // The settings are Streamlit's own inputs, so what is typed in them is posted here as well.
  #watchSettings() {
    on("beforeinput", ({ target }) => {
      this.#typing ??= settingAt(target, "stTextInput");
    });
    on("keydown", ({ key }) => key === "Enter" && this.#postSetting());
    on("focusout", () => this.#postSetting());
    on("pagehide", () => this.#postSetting());
  }

  #postSetting() {
    if (!this.#typing) return;
    const { input, ...setting } = this.#typing;
    this.#typing = null;
    if (input.value !== setting.was) outbox.post({ kind: "setting", ...setting, now: input.value });
  }

  // A drop-down has no event for a choice. It shows the new one once the click or the key has been handled.
  // It also makes up focus events for its highlighted option, while the focus stays in its input.
  #watchChoices() {
    on("focusin", ({ target, isTrusted }) => isTrusted && (this.#choosing = settingAt(target, "stSelectbox")));
    for (const type of ["pointerup", "click", "keyup"]) on(type, () => setTimeout(() => this.#postChoice()));
    on("pagehide", () => this.#postChoice());
    on("focusout", ({ isTrusted }) => {
      if (!isTrusted) return;
      this.#postChoice();
      this.#choosing = null;
    });
  }

  #postChoice() {
    if (!this.#choosing) return;
    const { input, ...setting } = this.#choosing;
    if (input.value === setting.was || input.ariaExpanded === "true") return;
    this.#choosing.was = input.value;
    outbox.post({ kind: "choice", ...setting, now: input.value });
  }
}

// One for the life of the tab. Each page hands it a new way to the server.
const courier = new Courier();

export default function (component) {
  courier.update(component);
}
