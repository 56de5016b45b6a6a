// The page's handle on Python, which runs in one worker that all of its explorers share.
// `state` is "loading", "ready" or "failed", and a "change" event follows each change.
class PythonRuntime extends EventTarget {
  static #script = document.currentScript;
  // A frame takes milliseconds. One that takes this long will not come, so the worker is stopped.
  static #PATIENCE_MS = 20000;

  #worker;
  #waiting = new Map();
  #requests = 0;

  start() {
    const { src, dataset } = PythonRuntime.#script;
    const url = (path) => new URL(path, src).href;
    this.#announce("loading");
    try {
      this.#worker = new Worker(url(dataset.worker), { type: "module" });
    } catch (error) {
      return this.#fail(error.message);
    }
    this.#worker.onerror = (event) => this.#fail(event.message ?? "its script did not load");
    this.#worker.onmessage = ({ data }) => {
      if (data.type === "ready") this.#announce("ready");
      else if (data.type === "failed") this.#fail(data.reason);
      else this.#waiting.get(data.id)?.(data);
    };
    const files = { pyodide: url(dataset.pyodide), hdmap: url(dataset.package) };
    this.#worker.postMessage({ type: "start", ...files });
  }

  // Resolves to {html}, to {error} if Python raised one, or to {} if the worker has stopped.
  render(name, values) {
    const id = ++this.#requests;
    const timer = setTimeout(() => this.#fail("a picture took too long"), PythonRuntime.#PATIENCE_MS);
    this.#worker.postMessage({ type: "render", id, name, values });
    return new Promise((resolve) => {
      this.#waiting.set(id, (answer) => {
        clearTimeout(timer);
        this.#waiting.delete(id);
        resolve(answer);
      });
    });
  }

  #fail(reason) {
    this.#worker?.terminate();
    this.#waiting.forEach((settle) => settle({}));
    this.#announce("failed", reason);
  }

  #announce(state, reason = "") {
    Object.assign(this, { state, reason });
    this.dispatchEvent(new Event("change"));
  }
}
