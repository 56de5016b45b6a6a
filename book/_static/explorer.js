// Switches on the controls that hdmap/explorers/form.py writes. Values stay text all the way to
// Python, which checks them and draws the frame. A classic script: file:// refuses modules.
(() => {
  const STATUS = {
    file:
      "The controls are off because this page was opened as a file. " +
      "“python run.py book” serves it with the controls on.",
    loading: "Loading Python into this page. You can move the controls meanwhile.",
    ready: "Move a slider or type a value. The page’s address keeps your settings.",
    failed: "Python could not run, so the picture does not follow the controls",
  };

  const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const same = (a, b) => Object.keys(a).every((name) => a[name] === b[name]);
  const number = (text) => (text.trim() === "" ? NaN : Number(text));

  // A list, or a slider and its box. The stops are those of hdmap/explorers/track.py.
  class Control {
    constructor(row, changed) {
      this.name = row.dataset.name;
      this.field = row.querySelector("select, input[type=text]");
      this.slider = row.querySelector("input[type=range]");
      this.track = this.slider && JSON.parse(this.slider.dataset.track);
      this.field.addEventListener("change", () => changed({ [this.name]: this.field.value }));
      this.slider?.addEventListener("input", () => changed({ [this.name]: this.#atHandle() }));
    }

    #atHandle() {
      const { low, high, step, log } = this.track;
      const stop = this.slider.valueAsNumber;
      let value = log ? (low * 10 ** (stop * step)).toPrecision(3) : (low + stop * step).toFixed(10);
      if (stop === 0) value = low;
      value = stop === Number(this.slider.max) ? high : Math.min(high, value);
      return value > 0 && value < 1e-4 ? value.toExponential() : String(value);
    }

    show(text) {
      this.field.value = text;
      if (!this.slider) return;
      const { low, high, step, log } = this.track;
      const value = number(text);
      const valid = value >= low && value <= high;
      this.field.setAttribute("aria-invalid", !valid);
      this.slider.setAttribute("aria-valuetext", text);
      if (valid && text !== this.#atHandle()) {
        const steps = (log ? Math.log10(value / low) : value - low) / step;
        this.slider.value = value === high ? this.slider.max : Math.round(steps);
      }
    }
  }

  class Explorer {
    #drawing = false;

    // `key` starts the names of this explorer's values in the address, as in ?overview.beta=0.1.
    constructor(root, key, python, changed) {
      Object.assign(this, { root, key, python, changed });
      this.view = root.querySelector(".hdmap-view");
      this.start = JSON.parse(root.querySelector(".hdmap-reset").dataset.values);
      this.values = this.drawn = this.start;
      this.codeOpen = false;

      const set = (values) => this.set(values);
      this.controls = [...root.querySelectorAll(".hdmap-control")].map((r) => new Control(r, set));
      for (const button of root.querySelectorAll("button[data-values]")) {
        button.addEventListener("click", () => set(JSON.parse(button.dataset.values)));
      }
      root.querySelectorAll(":disabled").forEach((element) => (element.disabled = false));

      this.retry = create("button", { type: "button", textContent: "Try again", hidden: true });
      this.retry.addEventListener("click", () => python.start());
      root.querySelector(".hdmap-status").append(" ", this.retry);
      python.addEventListener("change", () => {
        report(root, python.state, python.reason);
        this.retry.hidden = python.state !== "failed";
        this.#draw();
      });

      const release = () => (this.view.style.minHeight = "");
      this.view.addEventListener("click", (event) => event.target.closest("summary") && release());
      matchMedia("(orientation: portrait)").addEventListener("change", release);
    }

    read(query) {
      const shared = Object.keys(this.start)
        .map((name) => [name, query.get(`${this.key}.${name}`)])
        .filter(([, text]) => text !== null);
      this.#show({ ...this.start, ...Object.fromEntries(shared) });
    }

    write(query) {
      for (const [name, text] of Object.entries(this.values)) {
        if (text === this.start[name]) query.delete(`${this.key}.${name}`);
        else query.set(`${this.key}.${name}`, text);
      }
    }

    set(values) {
      this.#show({ ...this.values, ...values });
      this.changed();
    }

    #show(values) {
      this.values = values;
      this.controls.forEach((control) => control.show(values[control.name]));
      for (const preset of this.root.querySelectorAll(".hdmap-preset")) {
        preset.setAttribute("aria-pressed", same(values, JSON.parse(preset.dataset.values)));
      }
      this.#draw();
    }

    // One request at a time, always for the latest values, so a fast drag builds no queue.
    async #draw() {
      const stale = !same(this.values, this.drawn);
      this.view.setAttribute("aria-busy", stale);
      if (!stale || this.#drawing || this.python.state !== "ready") return;
      const values = this.values;
      this.#drawing = true;
      const { html, error } = await this.python.render(this.root.dataset.explorer, values);
      this.#drawing = false;
      if (html || error) {
        this.#paint(html, error);
        this.drawn = values;
      }
      this.#draw();
    }

    #paint(html, error) {
      const focusable = () => [...this.view.querySelectorAll("summary, [tabindex]")].reverse();
      const focused = focusable().indexOf(document.activeElement);
      const code = () => this.view.querySelector(".hdmap-code");
      this.codeOpen = code()?.open ?? this.codeOpen;
      // A shorter frame must not pull the page, and the slider with it, from under the pointer.
      this.view.style.minHeight = `${this.view.getBoundingClientRect().height}px`;
      if (html) {
        this.view.innerHTML = html; // Python has escaped whatever a reader supplied
        alignTables(this.view);
      } else {
        const textContent = `This setting could not be drawn (${error}).`;
        this.view.replaceChildren(create("p", { className: "hdmap-problem", role: "alert", textContent }));
      }
      code()?.toggleAttribute("open", this.codeOpen);
      focusable()[focused]?.focus({ preventScroll: true });
    }
  }

  function report(root, state, reason) {
    root.dataset.state = state;
    const status = root.querySelector(".hdmap-status [role=status]");
    status.textContent = STATUS[state] + (reason ? ` (${reason}).` : "");
  }

  const roots = [...document.querySelectorAll(".hdmap-explorer")];
  if (location.protocol === "file:") return roots.forEach((root) => report(root, "file"));

  // Browsers limit how often the address may change, so it waits for a pause in a drag.
  let pause;
  function updateAddress() {
    clearTimeout(pause);
    pause = setTimeout(() => {
      const url = new URL(location);
      explorers.forEach((explorer) => explorer.write(url.searchParams));
      history.replaceState(history.state, "", url);
    }, 200);
  }

  const python = new PythonRuntime();
  const copies = {};
  const explorers = roots.map((root) => {
    const name = root.dataset.explorer;
    copies[name] = (copies[name] ?? 0) + 1;
    const key = copies[name] > 1 ? `${name}-${copies[name]}` : name;
    return new Explorer(root, key, python, updateAddress);
  });
  explorers.forEach((explorer) => explorer.read(new URLSearchParams(location.search)));
  python.start();

  // Going back to an earlier heading restores that entry's address, but the controls stay put.
  addEventListener("popstate", updateAddress);
  // A shared address opens at the explorer that it sets.
  if (!location.hash && performance.getEntriesByType("navigation")[0]?.type === "navigate") {
    const shared = explorers.find(({ values, start }) => !same(values, start));
    shared?.root.scrollIntoView({ behavior: "instant" });
  }
})();
