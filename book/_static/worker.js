// Runs hdmap in Pyodide, off the main thread. runtime.js is the other end of these messages.
const RENDER = `
import json
from hdmap import explorers

lambda name, values: explorers.load(name).render(json.loads(values))
`;
const START_PATIENCE_MS = 60000;
const fromNetwork = self.fetch.bind(self);
let render;

async function download(url) {
  const response = await fromNetwork(url);
  if (!response.ok) throw new Error(`${url.split("/").pop()} gave HTTP ${response.status}`);
  return response.arrayBuffer();
}

async function start({ pyodide: indexURL, hdmap }) {
  // Pyodide waits for ever on a binary that fails to arrive, and needs the host to know the wasm
  // type. So its binaries are downloaded here, and its own requests are answered from memory.
  const [{ loadPyodide }, archive, wasm, library] = await Promise.all([
    import(`${indexURL}pyodide.mjs`),
    download(hdmap),
    download(`${indexURL}pyodide.asm.wasm`),
    download(`${indexURL}python_stdlib.zip`),
  ]);
  if (!WebAssembly.validate(wasm)) throw new Error("this browser cannot read pyodide.asm.wasm");
  const held = new Map([
    ["pyodide.asm.wasm", new Response(wasm, { headers: { "Content-Type": "application/wasm" } })],
    ["python_stdlib.zip", new Response(library)],
  ]);
  self.fetch = async (url, options) =>
    held.get(String(url).split("/").pop()) ?? fromNetwork(url, options);

  const timer = setTimeout(() => fail(new Error("it did not start")), START_PATIENCE_MS);
  const python = await loadPyodide({ indexURL });
  python.unpackArchive(archive, "zip");
  render = python.runPython(RENDER);
  clearTimeout(timer);
  postMessage({ type: "ready" });
}

// The last line of a Python traceback names the error.
const describe = (error) => String(error.message ?? error).trim().split("\n").pop();
const fail = (error) => postMessage({ type: "failed", reason: describe(error) });

onmessage = ({ data }) => {
  if (data.type === "start") return start(data).catch(fail);
  try {
    postMessage({ id: data.id, html: render(data.name, JSON.stringify(data.values)) });
  } catch (error) {
    if (error.name === "PythonError") postMessage({ id: data.id, error: describe(error) });
    else fail(error);
  }
};
