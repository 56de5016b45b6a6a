// Runs hdmap in Pyodide, for one page or as a shared worker for many. runtime.js is the other end
// of these messages, and book/_ext/python.py packs the files.
const RENDER = `
import json, sys
sys.path.insert(0, "/hdmap.zip")
from hdmap import explorers

lambda name, values: explorers.load(name).render(json.loads(values))
`;
const pages = new Set();
let news, render;

function announce(message) {
  news = message;
  pages.forEach((page) => page.postMessage(news));
}

// Every file is unpacked and given its type here, so nothing depends on the host's settings.
async function download(path, count) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} gave HTTP ${response.status}`);
  const counter = new TransformStream({
    transform(chunk, next) {
      count(chunk.length);
      next.enqueue(chunk);
    },
  });
  const unpacked = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return new Response(unpacked).arrayBuffer().catch(() => {
    throw new Error(`${path} did not arrive whole`);
  });
}

async function start({ files, size }) {
  let received = 0;
  const count = (bytes) => {
    received += bytes;
    const progress = Math.floor((100 * received) / size) / 100;
    if (progress !== news?.progress) announce({ type: "loading", progress });
  };
  count(0);
  const get = (name) => download(files[name], count);
  const address = (bytes, type) => URL.createObjectURL(new Blob([bytes], { type }));
  const script = async (name) => import(address(await get(name), "text/javascript"));
  const [loader, glue, wasm, lock, library, hdmap] = await Promise.all([
    ...["loader", "glue"].map(script),
    ...["wasm", "lock", "library", "hdmap"].map(get),
  ]);

  // Pyodide waits for ever on a binary that it cannot use, and has no setting for where it is.
  if (!WebAssembly.validate(wasm)) throw new Error("this browser cannot run Python’s WebAssembly");
  const held = { wasm: new Response(wasm, { headers: { "Content-Type": "application/wasm" } }) };
  held.zip = new Response(library);
  self.fetch = async (url) => held[String(url).split(".").pop()];

  const python = await loader.loadPyodide({
    indexURL: "./",
    createPyodideModule: glue.default,
    lockFileContents: new TextDecoder().decode(lock),
  });
  python.FS.writeFile("/hdmap.zip", new Uint8Array(hdmap));
  render = python.runPython(RENDER);
  announce({ type: "ready" });
}

// The last line of a Python traceback names the error.
const describe = (error) => String(error.message ?? error).trim().split("\n").pop();

function fail(error) {
  announce({ type: "failed", reason: describe(error) });
  close();
}

function serve(page) {
  page.onmessage = ({ data }) => {
    if (data.type === "stop") return fail(data.reason);
    if (data.type === "start") {
      pages.add(page);
      return news ? page.postMessage(news) : start(data).catch(fail);
    }
    try {
      page.postMessage({ id: data.id, html: render(data.name, JSON.stringify(data.values)) });
    } catch (error) {
      if (error.name === "PythonError") page.postMessage({ id: data.id, error: describe(error) });
      else fail(error);
    }
  };
}

if ("onconnect" in self) self.onconnect = ({ ports }) => serve(ports[0]);
else serve(self);
